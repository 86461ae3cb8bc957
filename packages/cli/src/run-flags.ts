import {
  asWord,
  describeBadAddress,
  describeBadWord,
  jumpTargetOf,
  parseAddress,
  parseAddressList,
  parseInteger,
  parseKeyScript,
  type SessionOptions,
  type Symbols,
} from '@n2t/runner';
import type { Flags } from './flags';
import { misuse } from './outcome';

export function sessionOptionsFrom(flags: Partial<Flags<'run'>>, symbols: Symbols): SessionOptions {
  const keys = parseKeyScript(flags.keys ?? '');
  if ('mistake' in keys) misuse(`--keys: ${keys.mistake}`);
  return {
    cycles: flags.cycles === undefined ? undefined : parseCycles(flags.cycles),
    set: flags.set?.map((setting) => parseSetting(setting, symbols)),
    keys: keys.actions,
    engine: flags.engine,
    jumpTarget: jumpTargetOf({ jumpTarget: flags['jump-target'], official: flags.official }),
  };
}

export function dumpedAddressesFrom(
  { dump }: Pick<Flags<'run'>, 'dump'>,
  symbols: Symbols,
): number[] | undefined {
  const list = dump && parseAddressList(dump.join(','), symbols);
  return list && ('mistake' in list ? misuse(`--dump: ${list.mistake}`) : list.addresses);
}

function parseCycles(text: string): number {
  const cycles = parseInteger(text) ?? -1;
  return cycles >= 0
    ? cycles
    : misuse(`--cycles: expected a whole number such as 1000 or 1e9, not '${text}'`);
}

function parseSetting(setting: string, symbols: Symbols): [number, number] {
  const [address, value, ...rest] = setting.split('=');
  if (value === undefined || rest.length > 0) misuse(`--set: expected ADDRESS=VALUE, not '${setting}'`);
  return [
    parseAddress(address, symbols) ?? misuse(`--set: ${describeBadAddress(address)}`),
    asWord(parseInteger(value)) ?? misuse(`--set: ${describeBadWord(value)}`),
  ];
}
