import * as testing from '@n2t/testing';
import { screenHash as hashOfScreen } from '@n2t/emulator';
import { parseAddressList } from '@n2t/runner';
import { fail, unwrap } from '@n2t/source';
import { readSource } from '@n2t/toolchain/node';
import { guarded, innerDumpOf, wordsOf } from './boundary';
import type { Dump, Ram, RamDifference } from './types';

/** Reads the text of a dump, or the last row of a table whose columns are `RAM[n]`. */
export function parseDump(text: string): Record<number, number | '*'> {
  return guarded(() => byAddress(innerDumpOf(text)));
}

/** As `parseDump`, from a file. */
export function readDump(path: string): Record<number, number | '*'> {
  return guarded(() => byAddress(unwrap(testing.parseDump(readSource(path)))));
}

/** The text of a dump of some addresses, such as `'0,256-260'`, or of all RAM. */
export function formatDump(ram: Ram, addresses?: string): string {
  return guarded(() => {
    const list = addresses === undefined ? { addresses } : parseAddressList(addresses);
    if ('mistake' in list) fail(undefined, list.mistake);
    return testing.printDump(testing.dumpOf(wordsOf(ram), list.addresses));
  });
}

/** The words that are not as expected, in order of address. */
export function compareRam(expected: Dump, actual: Ram): RamDifference[] {
  return guarded(() => {
    const wanted = innerDumpOf(expected);
    const differences = testing.compareDumps(wanted, testing.dumpOf(wordsOf(actual), wanted.keys()));
    return differences.map(({ address, expected, actual }) => ({ address, expected, actual }));
  });
}

/** Eight hexadecimal digits that stand for what is on the screen: 32-bit FNV-1a, one word a step. */
export function screenHash(ram: Ram): string {
  return hashOfScreen(wordsOf(ram));
}

function byAddress(dump: testing.Dump): Record<number, number | '*'> {
  return Object.fromEntries([...dump].map(([address, { value }]) => [address, value]));
}
