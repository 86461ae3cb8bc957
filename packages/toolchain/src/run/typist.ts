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

/** Plays a key script at the program's own pace, so that no key is lost however slowly the program reads. */
export class Typist {
  private readonly phases: Phase[];
  private next = 0;
  /** The cycle at which the current phase ends. */
  deadline = Infinity;

  constructor(
    private readonly machine: Machine,
    actions: readonly KeyAction[],
  ) {
    this.phases = actions.flatMap(phasesOf);
    if (this.phases.length > 0) this.advance();
  }

  get finished(): boolean {
    return this.deadline === Infinity && !this.machine.watchKeyboard;
  }

  /** Call when the deadline comes, or the watched keyboard is read. */
  advance(): void {
    const { machine } = this;
    const { key, cycles } = this.phases.at(this.next++) ?? { key: 0, cycles: Infinity };
    machine.ram[KBD] = key;
    machine.watchKeyboard = cycles === undefined;
    this.deadline = machine.cycles + (cycles ?? Infinity);
  }
}

function phasesOf(action: KeyAction): Phase[] {
  const untilRead = (key: number): Phase[] => [{ key }, { key, cycles: LINGER }];
  if (action.kind === 'type') return [...untilRead(action.key), ...untilRead(0)];
  return action.key === 0 ? [action] : [action, ...untilRead(0)];
}
