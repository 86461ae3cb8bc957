import type { Report, Span } from '@n2t/source';
import { classOf, HEAP_BASE, isOsCode } from '@n2t/vm';
import type { Expression } from '../ir/ir';
import type { Module } from '../ir/module';
import { callChainOf, type Origin } from '../ir/origin';
import { visitBlock } from '../ir/walk';

/** A use of a word below the heap by a constant address. */
interface LowAccess {
  readonly address: number;
  readonly origin: Origin;
  readonly writes: boolean;
  /** It is in the class `Memory`, and so is no field or element. */
  readonly isByAddress: boolean;
}

/** @param nullIsWatched a run will warn of a write through null, with a backtrace, which says more than this can. */
export function warnOfLowAddresses(module: Module, nullIsWatched: boolean, report: Report): void {
  const accesses = lowAccessesIn(module);
  const isLeftToRun = nullIsWatched && accesses.some(({ writes, isByAddress }) => writes && !isByAddress);
  const seen = new Set<Span>();
  for (const { address, origin, isByAddress } of accesses) {
    // A slip in the OS is blamed on the line that called it.
    const blamed = callChainOf(origin).find((each) => !isOsCode(each)) ?? origin;
    const place = blamed.inlined?.span ?? blamed;
    if (seen.has(place) || (isLeftToRun && !isByAddress)) continue;
    seen.add(place);
    report.warn(
      place,
      `this uses RAM[${address}] by address, and at this level the pointers, statics and stack are not where the book has them`,
      { help: 'use -O1 if that is meant; if not, an array or an object here is still null' },
    );
  }
}

function lowAccessesIn(module: Module): LowAccess[] {
  const accesses: LowAccess[] = [];
  for (const [name, { blocks }] of module.procedures) {
    const note = (address: Expression, origin: Origin, writes: boolean): void => {
      if (address.kind !== 'constant' || address.value < 0 || address.value >= HEAP_BASE) return;
      const isByAddress = classOf(origin.inlined?.function ?? name) === 'Memory';
      accesses.push({ address: address.value, origin, writes, isByAddress });
    };
    for (const block of blocks) {
      visitBlock(block, (node) => node.kind === 'load' && note(node.address, node.origin, false));
      for (const statement of block.statements)
        if (statement.kind === 'store') note(statement.address, statement.origin, true);
    }
  }
  return accesses;
}
