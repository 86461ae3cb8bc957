import { ROM_SIZE, sizeOf } from '@n2t/hack';
import { counted, grouped, type Outcome, Report } from '@n2t/source';
import { HEAP_BASE, type VmProgram } from '@n2t/vm';
import { estimateWeights, TRIPS } from '../analysis/weights';
import type { Block } from '../ir/ir';
import { Module } from '../ir/module';
import { printProcedures } from '../ir/print';
import { verify } from '../ir/verify';
import type { Translation } from '../translation';
import { warnOfLowAddresses } from './low-addresses';
import { layOut } from './ram-layout';
import { writeModule } from './write-module';
import { optimiseWhole } from './optimise';
import { type Obstacle, promote } from './promote';

export interface WholeOptions {
  readonly forSize: boolean;
  readonly standardMath: boolean;
  /** Functions that an emulator looks out for, besides the ones that start and end every program. */
  readonly watched?: readonly string[];
  readonly keepIr?: boolean;
  /** A write through null needs no warning here, since the run will give a better one. */
  readonly nullIsWatched?: boolean;
  /** Verify the IR after every step, and not only the last. */
  readonly verifyEachStep?: boolean;
}

const ALWAYS_WATCHED = ['Sys.init', 'Main.main', 'Sys.halt', 'Sys.error'];
/** If it is not enough to make the code outside loops small, these weights are tried for as long as the program fits. */
const COMPROMISES = [TRIPS ** 5, TRIPS ** 3];
/** In a program of fewer words than this, inlining for speed may fold away more than it adds. */
const TINY = 1000;
/** For values set aside within an expression. Recursion has whatever more is left. */
const LEAST_STACK = 32;
/** When RAM is full, this many of the largest frames are named. */
const FRAMES_NAMED = 3;

/** `-O2` and `-Os`. A program that needs real frames gives the reason instead. */
export function translateWhole(program: VmProgram, options: WholeOptions): Outcome<Translation> | Obstacle {
  const attempt = (coldBelow: number): Outcome<Translation> | Obstacle => {
    const module = promote(program, new Set([...ALWAYS_WATCHED, ...(options.watched ?? [])]));
    return module instanceof Module ? translateModule(module, program, coldBelow, options) : module;
  };
  const sizeOfAttempt = (outcome: Outcome<Translation> | Obstacle): number =>
    'reason' in outcome ? 0 : outcome.value ? sizeOf(outcome.value.assembly) : Infinity;
  const fits = (outcome: Outcome<Translation> | Obstacle): boolean => sizeOfAttempt(outcome) <= ROM_SIZE;

  if (options.forSize) {
    const smallest = attempt(Infinity);
    return sizeOfAttempt(smallest) < TINY
      ? [smallest, attempt(0)].sort((a, b) => sizeOfAttempt(a) - sizeOfAttempt(b))[0]
      : smallest;
  }
  const fastest = attempt(0);
  if (fits(fastest)) return fastest;
  const mildest = attempt(TRIPS);
  if (fits(mildest)) return mildest;
  let best = attempt(Infinity);
  for (const coldBelow of fits(best) ? COMPROMISES : []) {
    const outcome = attempt(coldBelow);
    if (!fits(outcome)) break;
    best = outcome;
  }
  return best;
}

function translateModule(
  module: Module,
  program: VmProgram,
  coldBelow: number,
  options: WholeOptions,
): Outcome<Translation> {
  const report = new Report();
  optimiseWhole(module, {
    coldBelow,
    standardMath: options.standardMath,
    inspect: options.verifyEachStep ? verify : undefined,
  });
  verify(module);
  warnOfLowAddresses(module, options.nullIsWatched === true, report);
  const ir = options.keepIr ? printProcedures(module.procedures.values()) : undefined;

  const weights = estimateWeights(module);
  const isCold = (block: Block): boolean => (weights.get(block) ?? 0) < coldBelow;
  const layout = layOut(module, (block) => (isCold(block) ? 1 : (weights.get(block) ?? 0)));
  if (layout.stackBase > HEAP_BASE - LEAST_STACK) {
    const needed = `statics and variables fill RAM up to RAM[${grouped(layout.stackBase - 1)}], which leaves no room for the stack`;
    report.error(undefined, needed, {
      notes: [
        `the stack needs at least ${LEAST_STACK} words below the heap, so they must end by RAM[${grouped(HEAP_BASE - LEAST_STACK - 1)}]`,
        `statics take ${counted(layout.statics.size, 'word')}`,
        ...[...layout.frames]
          .sort(([, a], [, b]) => b.size - a.size)
          .filter(([, { size }], rank) => rank < FRAMES_NAMED && size > LEAST_STACK)
          .map(([name, { size }]) => `the variables of ${name} take ${counted(size, 'word')}`),
      ],
      help: 'keep some of them in an array',
    });
    return report.finish();
  }
  return report.finish({
    ...writeModule(module, layout, program, isCold),
    ir,
  });
}
