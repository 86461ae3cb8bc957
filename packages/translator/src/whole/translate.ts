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
/** The weights below which code is made small, tried in turn until the program fits. */
const COMPROMISES = [TRIPS, TRIPS ** 3, TRIPS ** 5];
/** In a program of fewer words than this, inlining for speed may fold away more than it adds. */
const TINY = 1000;
/** For values set aside within an expression. Recursion has whatever more is left. */
const LEAST_STACK = 32;

/** `-O2` and `-Os`. A program that needs real frames gives the reason instead. */
export function translateWhole(program: VmProgram, options: WholeOptions): Outcome<Translation> | Obstacle {
  const attempt = (coldBelow: number): Outcome<Translation> | Obstacle => {
    const module = promote(program, new Set([...ALWAYS_WATCHED, ...(options.watched ?? [])]));
    return module instanceof Module ? translateModule(module, program, coldBelow, options) : module;
  };
  const sizeOfAttempt = (outcome: Outcome<Translation> | Obstacle): number =>
    'reason' in outcome ? 0 : outcome.value ? sizeOf(outcome.value.assembly) : Infinity;
  const fits = (outcome: Outcome<Translation> | Obstacle): boolean => sizeOfAttempt(outcome) <= ROM_SIZE;

  const fastest = options.forSize ? undefined : attempt(0);
  if (fastest && fits(fastest)) return fastest;
  const smallest = attempt(Infinity);
  if (options.forSize && sizeOfAttempt(smallest) < TINY)
    return [smallest, attempt(0)].sort((a, b) => sizeOfAttempt(a) - sizeOfAttempt(b))[0];
  if (options.forSize || !fits(smallest)) return smallest;
  for (const coldBelow of COMPROMISES) {
    const outcome = attempt(coldBelow);
    if (fits(outcome)) return outcome;
  }
  return smallest;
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
