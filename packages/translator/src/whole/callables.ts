import type { CallLinkage } from '../code-writer';
import { samePlace } from '../ir/effects';
import type { Place } from '../ir/ir';
import type { Module } from '../ir/module';
import type { Symbols } from '../symbols';
import { type Frame, type Layout, slotAt } from './ram-layout';

/** How a procedure is called. */
export interface Callable {
  readonly frame: Frame;
  readonly parameters: readonly Place[];
  /** The position of the argument that comes in D. */
  readonly inD: number | undefined;
  /** Its own name, which an emulator may watch. */
  readonly label: string;
  /** Where calls jump to: before `label`, if it is watched and has to get its argument into D. */
  readonly entry: string;
  /** Where it returns to, if it has one caller. */
  readonly onlyReturn: string;
  readonly linkage: CallLinkage;
}

/** The module has been lowered. */
export function callablesOf(module: Module, { frames }: Layout, symbols: Symbols): Map<string, Callable> {
  const sites = module.callSites();
  const callableFor = (name: string, frame: Frame): Callable => {
    const { parameters, blocks } = module.get(name);
    const { returns, returnSlot } = frame;
    const label = symbols.functions.get(name) ?? symbols.fresh(name);
    const takesAddress = returns === 'by slot' || returns === 'by stack';
    const firstToCopy = parameters.findIndex((parameter, position) =>
      sites.get(name)?.some(({ invoke }) => !samePlace(invoke.arguments[position], parameter)),
    );
    return {
      frame,
      parameters: parameters.map(({ index }) => slotAt(index)),
      inD: takesAddress || firstToCopy < 0 ? undefined : firstToCopy,
      label,
      entry: module.watched.has(name) && parameters.length > 0 ? symbols.fresh(`${label}$entry`) : label,
      onlyReturn: symbols.fresh(`${label}$returned`),
      linkage: {
        takesAddress,
        givesAddress: blocks.every(({ terminator }) => terminator.kind !== 'return' || !terminator.value),
        shortcut: returns === 'by slot' ? { label: symbols.fresh(`${label}$body`), returnSlot } : undefined,
      },
    };
  };
  return new Map([...frames].map(([name, frame]) => [name, callableFor(name, frame)]));
}
