import { NOMINAL_CLOCK_RATE } from '@n2t/os';

// Times are in milliseconds.
/** Messages get their turn after this, several times in each frame of the screen. */
const SLICE = 4;
/** A machine that has fallen further behind than this does not race to catch up. */
const MOST_BEHIND = 50;
const MEASURED_OVER = 500;
const BURST = { least: 2 ** 12, most: 2 ** 23 };

/** Runs a machine at a rate, in slices short enough for the worker to keep answering. */
export class Clock {
  rate = NOMINAL_CLOCK_RATE;
  /** The rate that was reached lately, or 0 at rest. */
  measured = 0;
  private run: ((cycles: number) => void) | undefined;
  private lowestRate = 0;
  private owed = 0;
  private lastTick = 0;
  private burst = BURST.least;
  private meter = { since: 0, cycles: 0 };
  private isScheduled = false;
  /** Unlike a timer, a message is never held back for some milliseconds. */
  private readonly channel = new MessageChannel();

  constructor() {
    this.channel.port1.onmessage = () => this.tick();
  }

  /** Calls `run` again and again, until `stop`. */
  start(run: (cycles: number) => void, lowestRate = 0): void {
    [this.run, this.lowestRate, this.burst, this.owed] = [run, lowestRate, BURST.least, 1];
    this.lastTick = performance.now();
    this.meter = { since: this.lastTick, cycles: 0 };
    this.schedule();
  }

  stop(): void {
    this.run = undefined;
    this.measured = 0;
  }

  private schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    if (this.owed >= 1) this.channel.port2.postMessage(null);
    else setTimeout(() => this.tick(), SLICE / 2);
  }

  private tick(): void {
    this.isScheduled = false;
    const start = performance.now();
    const perMillisecond = Math.max(this.rate, this.lowestRate) / 1000;
    const due = perMillisecond === Infinity ? Infinity : this.owed + (start - this.lastTick) * perMillisecond;
    this.owed = Math.min(due, MOST_BEHIND * perMillisecond + 1);
    this.lastTick = start;

    for (let now = start; this.run && this.owed >= 1 && now - start < SLICE;) {
      const [before, cycles] = [now, Math.min(Math.floor(this.owed), this.burst)];
      this.owed -= cycles;
      this.meter.cycles += cycles;
      this.run(cycles);
      now = performance.now();
      if (now - before > SLICE / 2) this.burst = Math.max(this.burst / 2, BURST.least);
      else if (cycles === this.burst) this.burst = Math.min(this.burst * 2, BURST.most);
    }
    if (!this.run) return;
    this.measure(start);
    this.schedule();
  }

  /** At the slowest rates it waits for a few cycles, so that the figure is steady. */
  private measure(now: number): void {
    const { since, cycles } = this.meter;
    if (now - since < MEASURED_OVER || cycles < 3) return;
    this.measured = (1000 * cycles) / (now - since);
    this.meter = { since: now, cycles: 0 };
  }
}
