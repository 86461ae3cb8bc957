import { Field, stopsAt } from '../predecode';
import { Zone } from '../zones';
import type { Terrain } from './terrain';

const LONGEST_ARM = 30;
/** The processor predicts a branch well enough if no more than this share of its runs go one way. */
const LEAST_SHARE = 0.03;

/** A conditional jump whose two ways soon meet. Both are run, and the results selected, so nothing is mispredicted. */
export interface Choice {
  /** The addresses of the instructions on each way. */
  readonly ifTaken: readonly number[];
  readonly otherwise: readonly number[];
  readonly meeting: number;
}

export function choiceAt(jump: number, target: number, terrain: Terrain): Choice | undefined {
  const [taken, notTaken] = [terrain.profile.taken[jump], terrain.profile.notTaken[jump]];
  if (
    terrain.mustBranch[jump] ||
    terrain.state.journal?.follows[jump] ||
    Math.min(taken, notTaken) <= LEAST_SHARE * (taken + notTaken)
  )
    return undefined;
  const [ifTaken, otherwise] = [armFrom(target, terrain), armFrom(jump + 1, terrain)];
  const meeting = ifTaken.find((address) => otherwise.includes(address));
  if (meeting === undefined) return undefined;
  return {
    ifTaken: ifTaken.slice(0, ifTaken.indexOf(meeting)),
    otherwise: otherwise.slice(0, otherwise.indexOf(meeting)),
    meeting,
  };
}

/** The addresses that are reached from `start`, up to the first instruction that could branch or need a guard. */
function armFrom(start: number, { code, profile, state }: Terrain): number[] {
  const arm = [start];
  let a: number | undefined;
  for (let pc = start; arm.length <= LONGEST_ARM && !stopsAt(code, pc); arm.push(pc)) {
    const word = code[pc];
    if (word >= 0) {
      a = word;
      pc++;
      continue;
    }
    if (word & (Field.ReadM | Field.WriteM) && a === undefined && profile.zones[pc] !== Zone.Stack) break;
    if (state.journal?.follows[pc]) break;
    if (word & Field.WriteA) a = undefined;
    if (!(word & Field.Jump)) pc++;
    else if ((word & Field.Jump) === Field.Jump && a !== undefined) pc = a;
    else break;
  }
  return arm;
}
