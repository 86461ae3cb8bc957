// Hack has no call or return, so these are guesses from the usual idioms. Compiled code tests each guess.
import { encodeCompute } from '@n2t/hack';
import { predecodeWord } from '../predecode';

/** The book's call pushes its return address about fifty instructions before its jump. */
const LONGEST_CALL = 64;

const decoded = (dest: 'A' | 'D' | 'M', comp: 'A' | 'D' | 'M'): number =>
  (predecodeWord(encodeCompute(dest, comp, ''), 'old') << 16) >> 16;

/** A chain of calls that is inlined. Code is compiled once for each chain that reaches it. */
export class Calls {
  readonly depth: number;
  private readonly inner = new Map<number, Calls>();

  /** @param site is the address of the innermost call's jump. */
  constructor(
    readonly site = -1,
    readonly outer?: Calls,
  ) {
    this.depth = outer ? outer.depth + 1 : 0;
  }

  includes(site: number): boolean {
    return this.site === site || (this.outer?.includes(site) ?? false);
  }

  afterCall(site: number): Calls {
    const calls = this.inner.get(site) ?? new Calls(site, this);
    this.inner.set(site, calls);
    return calls;
  }

  afterJumpTo(address: number): Calls {
    return this.outer && address === this.site + 1 ? this.outer : this;
  }
}

const [D_GETS_A, M_GETS_D, A_GETS_M] = [decoded('D', 'A'), decoded('M', 'D'), decoded('A', 'M')];

/** Whether the address after this jump was put in D shortly before it. */
export function isCall(code: Int16Array, jump: number): boolean {
  for (let address = jump - 2; address >= Math.max(0, jump - LONGEST_CALL); address--)
    if (code[address] === jump + 1 && code[address + 1] === D_GETS_A) return true;
  return false;
}

/**
 * Where a computed jump is likely to go. A shared routine that builds frames goes on to the function that its caller
 * named, and any other jump through a word of RAM is taken for a return.
 *
 * @param lastJump is the address of the jump that was taken before this one.
 */
export function guessTarget(
  code: Int16Array,
  jump: number,
  calls: Calls,
  lastJump: number,
): number | undefined {
  if (!calls.outer || code[jump - 1] !== A_GETS_M) return undefined;
  const { site } = calls;
  const variable = code[jump - 2];
  if (lastJump !== site || variable < 0) return site + 1;
  for (let address = site - 4; address >= Math.max(0, site - LONGEST_CALL); address--) {
    const isStore = code[address + 1] === D_GETS_A && code[address + 3] === M_GETS_D;
    if (isStore && code[address + 2] === variable && code[address] >= 0) return code[address];
  }
  return site + 1;
}
