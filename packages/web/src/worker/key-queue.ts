/** In milliseconds. A game may look at the keyboard only twenty times a second. */
const SHORTEST = { press: 60, release: 20 };
/** Beyond this many, the program cannot be keeping up with anything that the player means. */
const LONGEST_QUEUE = 128;

/** Makes each press and each release last long enough for the program to see it, however fast the typing. */
export class KeyQueue {
  /** The last change that was taken. */
  current = 0;
  private waiting: number[] = [];
  private latest = 0;
  private notBefore = 0;

  /** @param code the key that is down now, or 0. */
  add(code: number): void {
    if (code === this.latest) return;
    if (this.waiting.length > LONGEST_QUEUE) this.waiting = [];
    // The OS reads a key only once the last has been let go.
    if (code !== 0 && this.latest !== 0) this.waiting.push(0);
    this.waiting.push((this.latest = code));
  }

  /** The next change, if its time has come. */
  take(now: number): number | undefined {
    const code = now < this.notBefore ? undefined : this.waiting.shift();
    if (code === undefined) return undefined;
    this.notBefore = now + (code === 0 ? SHORTEST.release : SHORTEST.press);
    return (this.current = code);
  }
}
