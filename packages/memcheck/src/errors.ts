// What each kind of memory error says.
import { type Advice, counted } from '@n2t/source';
import { HEAP_BASE, Pointer, type Site } from '@n2t/vm';
import { describeTrace, type Trace } from './call-stack';
import { type Block, HEAP_END } from './blocks';
import { isMethod } from './roles';

export interface MemoryError extends Advice {
  readonly kind: 'null' | 'outside' | 'freed' | 'free' | 'unwritten' | 'allocator' | 'full';
  readonly message: string;
  /** It changes words that are not its own, where the others only get a wrong value. */
  readonly damages: boolean;
}

/** A use of `this` or `that`. */
export interface Access {
  readonly action: 'reads' | 'writes';
  readonly address: number;
  readonly site: Site;
  /** The OS function that does it on behalf of the line that is blamed. */
  readonly osFunction: string | undefined;
}

/** Where unknown bits came from. */
export interface Source {
  readonly read: Trace;
  readonly field: string | undefined;
  readonly block: Block;
  /** The word was beyond the block, and not one of its own. */
  readonly isOutside: boolean;
}

export function describeLowAccess({ action, address, site, osFunction }: Access): MemoryError {
  const { command, routine } = site;
  const error = { kind: 'null', damages: action === 'writes' } as const;
  const word = `RAM[${address}]${describeLowWord(address)}`;
  const object = 'segment' in command && command.segment === 'this' ? address - command.index : undefined;
  const name = fieldAt(site);
  const field = name === undefined ? 'a field' : `the field ${name}`;
  const help = 'a variable is null until it is given an object, or an array from Array.new';
  if (object === 0 && isMethod(routine))
    return {
      ...error,
      message: `${routine.name} was called on null, so it ${action} ${field} at ${word}`,
      help,
    };

  const doing = `${osFunction ?? 'this'} ${action}`;
  if (object === undefined)
    return {
      ...error,
      message: `${doing} through a null array, or another pointer below the heap: the element is ${word}`,
      help,
    };
  return object === 0
    ? { ...error, message: `${doing} ${field} through null, at ${word}`, help }
    : { ...error, message: `${doing} ${field} of an object at ${object}, which is below the heap` };
}

function describeLowWord(address: number): string {
  const pointer = Object.keys(Pointer).at(address);
  return pointer === undefined ? '' : `, which is ${pointer}`;
}

/** The name of the field that a command uses, if it was compiled. */
export function fieldAt({ routine, command }: Site): string | undefined {
  if (!('segment' in command) || command.segment !== 'this') return undefined;
  return routine.file.variables?.find(({ segment, index }) => segment === 'this' && index === command.index)
    ?.name;
}

/** @param tenant the block that has the word now. */
export function describeBadAccess(access: Access, block: Block, tenant: Block | undefined): MemoryError {
  const { action, address, site, osFunction } = access;
  const doing = `${osFunction ?? 'this'} ${action}`;
  const damages = action === 'writes';
  const notes = [
    ...historyOf(block),
    ...(tenant && tenant !== block
      ? [`RAM[${address}] now belongs to another block, allocated at ${describeTrace(tenant.allocated)}`]
      : []),
  ];
  const field = fieldAt(site);
  const what = field === undefined ? 'a block' : `the field ${field} of an object`;
  if (block.freed) return { kind: 'freed', message: `${doing} ${what} that has been freed`, notes, damages };

  const index = address - block.start;
  const isField = 'segment' in site.command && site.command.segment === 'this';
  return {
    kind: 'outside',
    message: `${doing} outside its block: ${isField ? 'field' : 'index'} ${index}, in a block of ${counted(block.size, 'word')}`,
    notes,
    help: isField
      ? 'the object may be of another class'
      : block.size > 0
        ? `its indexes go from 0 to ${block.size - 1}`
        : undefined,
    damages,
  };
}

/** @param block the one that the address came from, or that it is in. */
export function describeBadFree(address: number, block: Block | undefined): MemoryError {
  const error = { kind: 'free', damages: true, notes: block && historyOf(block) } as const;
  if (block?.freed) return { ...error, message: 'this frees a block that has been freed already' };
  if (block) {
    const message = `this frees what is no block: the address is that of index ${address - block.start}, and not the start of its block`;
    return { ...error, message };
  }
  return address === 0
    ? {
        ...error,
        damages: false,
        message: 'this frees null, which is no block',
        help: 'test for null before you dispose',
      }
    : { ...error, message: `this frees what is no block: Memory.alloc has not given out RAM[${address}]` };
}

export type Use = 'branch' | 'address' | 'size';

export function describeUnknownUse(
  use: Use,
  osFunction: string | undefined,
  source: Source | undefined,
): MemoryError {
  const user =
    osFunction === undefined ? `this ${use}` : `${use === 'address' ? 'an' : 'a'} ${use} in ${osFunction}`;
  const notes = source && [
    `${source.field === undefined ? 'the word' : `the field ${source.field}`} was read at ${describeTrace({ site: source.read.site })}`,
    ...historyOf({ ...source.block, freed: undefined }),
  ];
  if (source?.isOutside)
    return { kind: 'outside', message: `${user} depends on a word outside its block`, notes, damages: false };
  return {
    kind: 'unwritten',
    message: `${user} depends on a heap word that was never written`,
    notes,
    help: 'a new object or array holds whatever was there before, so set each field or element before you use it',
    damages: false,
  };
}

export function describeOverlap(start: number, size: number, other: Block): MemoryError {
  return {
    kind: 'allocator',
    message: `Memory.alloc gives out ${describeWords(start, size)}, which overlaps a block that is in use`,
    notes: [
      `that block is ${describeWords(other.start, other.size)}, allocated at ${describeTrace(other.allocated)}`,
    ],
    damages: true,
  };
}

export function describeLeavingHeap(start: number, size: number): MemoryError {
  return {
    kind: 'full',
    message: `Memory.alloc gives out ${describeWords(start, size)}, which is not within the heap, ${describeWords(HEAP_BASE, HEAP_END - HEAP_BASE)}`,
    damages: true,
  };
}

export function describeNoBlock(maker: string, result: number): MemoryError {
  const message = `${maker} returns ${result === 0 ? 'null' : result}, and not a block of the heap`;
  return { kind: 'allocator', message, help: 'it must return what Memory.alloc gives', damages: true };
}

export function describeTrampling(routine: string, address: number, block: Block): MemoryError {
  return {
    kind: 'allocator',
    message: `${routine} writes RAM[${address}], which overlaps a block that is in use`,
    notes: [
      `that block is ${describeWords(block.start, block.size)}, allocated at ${describeTrace(block.allocated)}`,
    ],
    help: 'the words that Memory keeps for itself must lie outside the blocks that it gives out',
    damages: true,
  };
}

export function describeWreckedPointer(routine: string, address: number): MemoryError {
  const message = `${routine} writes through null, at RAM[${address}]${describeLowWord(address)}`;
  return { kind: 'allocator', message, damages: true };
}

function describeWords(start: number, size: number): string {
  return size > 1 ? `RAM[${start}..${start + size - 1}]` : `RAM[${start}]`;
}

function historyOf({ allocated, freed }: Block): string[] {
  return [
    `the block was allocated at ${describeTrace(allocated)}`,
    ...(freed ? [`it was freed at ${describeTrace(freed)}`] : []),
  ];
}
