// Tells a failing trial of a CPU or a Computer in the words of chapter 4.
import { Bit, compOf, destOf, jumpOf, jumpsOn, printStatement, toWord } from '@n2t/hack';
import { maskOf, type Node } from '@n2t/hardware';
import { type Bench, type Mismatch, type Probe, run, type Wording } from './bench';
import { describeDifference, listSteps } from './pin-words';
import { ADDRESS_BITS, type Registers } from './processor';

/** Where to read a bench whose steps are an instruction, `reset`, and the word that comes from outside. */
export interface Machine extends Registers {
  readonly m: Node;
  readonly roles: Readonly<Record<'write' | 'value' | 'address' | 'pc', Probe>>;
}

/** One instruction, with the specification's values as it starts. */
interface Cycle {
  readonly word: number;
  readonly isReset: boolean;
  /** The word from outside, unless it is 0. In a trial that has been shrunk, it then matters. */
  readonly outside?: string;
  readonly A: number;
  readonly D: number;
  readonly M: number;
  readonly pc: number;
  readonly result: number;
  /** What the chip's DRegister then takes, if it has one and that is not what D should be. */
  readonly wrongD?: string;
}

export function describeRun(bench: Bench, machine: Machine, mismatch: Mismatch): Wording {
  const cycles = cyclesOf(bench, machine, mismatch);
  const last = cycles[cycles.length - 1];
  const steps = cycles.map(describeCycle);
  const earlier = cycles.slice(0, -1);
  const seen = describeDifference(mismatch);
  const notes = [...listSteps(steps), `${mismatch.moment === 'after' ? 'after that' : 'there'}, ${seen}`];
  // No pin shows D, so a wrong D comes to light only in a later instruction.
  const cause = earlier.find(({ wrongD }) => wrongD);
  if (cause) return { message: `${describeCycle(cause)} ${cause.wrongD}`, notes };
  const effect = describeEffect(last, machine, mismatch) ?? `goes wrong: ${seen}`;
  const lead =
    earlier.length === 1 ? `\`${printInstruction(earlier[0].word)}\`` : `${earlier.length} instructions`;
  return { message: `${earlier.length > 0 ? `after ${lead}, ` : ''}${describeCycle(last)} ${effect}`, notes };
}

function cyclesOf(bench: Bench, { a, d, pc, m, roles }: Machine, { trial }: Mismatch): Cycle[] {
  const store = bench.circuit.storeOf('DRegister');
  const cycles: Cycle[] = [];
  run(bench, trial, (simulator, moment) => {
    if (moment !== 'before') return;
    const read = (node: Node): number => toWord(simulator.valueOf(node));
    const [word, reset, outside] = trial[cycles.length];
    const taken = store?.kind === 'register' ? read(store.register.next) : read(d.next);
    cycles.push({
      word,
      isReset: reset === 1,
      outside: outside === 0 ? undefined : `${bench.inputs[2].name}=${toWord(outside)}`,
      A: read(a.state),
      D: read(d.state),
      M: read(m),
      pc: read(pc.state),
      result: read(roles.value.expected),
      wrongD: taken === read(d.next) ? undefined : `leaves ${taken} in the DRegister, not ${read(d.next)}`,
    });
  });
  return cycles;
}

function describeCycle(cycle: Cycle): string {
  const read = (['D', 'A', 'M'] as const).filter(
    (name) => cycle.word >= Bit.compute && compOf(cycle.word)?.includes(name),
  );
  const values = read.map((name) => `${name}=${cycle[name]}`);
  if (cycle.outside && !read.includes('M')) values.push(cycle.outside);
  if (cycle.isReset) values.push('reset=1');
  return `\`${printInstruction(cycle.word)}\`${values.length > 0 ? ` with ${values.join(' and ')}` : ''}`;
}

function printInstruction(word: number): string {
  const comp = compOf(word);
  return word < Bit.compute || !comp
    ? `@${word}`
    : printStatement({ kind: 'compute', dest: destOf(word), comp, jump: jumpOf(word) });
}

function describeEffect(cycle: Cycle, { roles }: Machine, mismatch: Mismatch): string | undefined {
  const { probe, moment } = mismatch;
  const [actual, expected] = [toWord(mismatch.actual), toWord(mismatch.expected)];
  if (probe === roles.write) return expected === 1 ? 'does not write M' : 'writes M, and should not';
  if (probe === roles.value) return `writes ${actual} to M, not ${expected}`;
  if (moment !== 'after') return undefined;
  if (probe === roles.address) return `leaves addressM at ${actual}, not ${expected}`;
  const [following, target] = [cycle.pc + 1, cycle.A].map((address) => address & maskOf(ADDRESS_BITS));
  const jumps = cycle.word >= Bit.compute && jumpsOn(cycle.word, cycle.result);
  if (!cycle.isReset && jumps && actual === following) return 'does not jump';
  // A counter that stands still, or is cleared, would look like a jump to where it already is, or to 0.
  if (!cycle.isReset && !jumps && actual === target && target !== cycle.pc && target !== 0)
    return 'jumps, and should not';
  return `at address ${cycle.pc} goes on to ${actual}, not ${expected}`;
}
