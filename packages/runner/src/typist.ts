import { KBD } from '@n2t/hack';
import type { KeyAction } from './key-script';
import type { Machine } from './machine';

/** A key stays as it is for this long after it is first read, since programs often read once to test and again to fetch. */
const LINGER = 20_000;

interface Phase {
  readonly key: number;
  /** Without it, the phase lasts until the program reads the keyboard. */
  readonly cycles?: number;
}

export interface KeyChange {
  readonly cycle: number;
  readonly key: number;
}

/** Presses keys at the program's own pace, so that none is lost however slowly the program reads. */
export class Typist {
  /** The cycle at which the current phase ends. */
  deadline = Infinity;
  /** Its owner has another source of keys, such as a pipe. */
  mayGetMore = false;
  /** What it has done so far, for running the program again. */
  readonly changes: KeyChange[] = [];
  private phases: Phase[] = [];
  private next = 0;

  constructor(
    private readonly machine: Machine,
    actions: readonly KeyAction[],
  ) {
    this.play(actions);
  }

  get finished(): boolean {
    return this.deadline === Infinity && !this.machine.watchKeyboard;
  }

  play(actions: readonly KeyAction[]): void {
    this.append(actions.flatMap(phasesOf));
  }

  /** Stays unfinished until the program next reads the keyboard. */
  awaitRead(): void {
    this.append([{ key: this.finished ? this.machine.ram[KBD] : 0 }]);
  }

  /** Call when the deadline comes, or the watched keyboard is read. */
  advance(): void {
    const { machine } = this;
    const { key, cycles } = this.phases.at(this.next++) ?? { key: machine.ram[KBD], cycles: Infinity };
    if (machine.ram[KBD] !== key) this.changes.push({ cycle: machine.cycles, key });
    machine.ram[KBD] = key;
    machine.watchKeyboard = cycles === undefined;
    this.deadline = machine.cycles + (cycles ?? Infinity);
  }

  private append(phases: Phase[]): void {
    this.phases = this.phases.slice(this.next).concat(phases);
    this.next = 0;
    if (this.finished && phases.length > 0) this.advance();
  }
}

function phasesOf(action: KeyAction): Phase[] {
  const untilRead = (key: number): Phase[] => [{ key }, { key, cycles: LINGER }];
  if (action.kind === 'type') return [...untilRead(action.key), ...untilRead(0)];
  return action.key === 0 ? [action] : [action, ...untilRead(0)];
}
