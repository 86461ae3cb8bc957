import { HEAP_BASE } from '@n2t/vm';
import { type Blocks, HEAP_END } from './blocks';
import type { CallStack, Trace } from './call-stack';
import { describeBadFree, describeLeavingHeap, describeOverlap, type MemoryError } from './errors';
import { Tag } from './tags';

const SERVICES = ['Memory.init', 'Memory.alloc', 'Memory.deAlloc'] as const;
export type Service = (typeof SERVICES)[number];

export function serviceNamed(name: string | undefined): Service | undefined {
  return SERVICES.find((service) => service === name);
}

interface Request {
  readonly service: Service;
  readonly argument: number;
  readonly trace: Trace;
  /** Of the call stack, inside the call. */
  readonly depth: number;
}

/** Learns the blocks from what goes into `Memory` and what comes out, and so works over any allocator. */
export class AllocatorWatch {
  /** The call that is being served. Whatever that calls in its turn is the allocator's own business. */
  request: Request | undefined;
  /** The size that was last asked for, until a good block is given. */
  unmet = 0;

  constructor(
    private readonly blocks: Blocks,
    private readonly calls: CallStack,
    private readonly tags: Int32Array,
    /** The allocator is the user's, and may promise zeroed blocks. */
    private readonly mayClear: boolean,
  ) {}

  /** At the call, before it is on the stack. */
  begin(service: Service, pc: number, argument: number, tag: number): MemoryError | undefined {
    const { blocks, calls } = this;
    const trace = calls.traceAt(pc);
    this.request = { service, argument, trace, depth: calls.depth + 1 };
    this.unmet = service === 'Memory.alloc' ? argument : 0;
    if (service === 'Memory.init') for (const block of blocks.live) blocks.free(block, trace);
    if (service !== 'Memory.deAlloc') return undefined;

    const block = blocks.withTag(tag) ?? blocks.at(argument);
    if (!block || block.freed || block.start !== argument) return describeBadFree(argument, block);
    blocks.free(block, trace);
    return undefined;
  }

  /** At each return, before its call is off the stack. A new block's tag is put on the result. */
  finish(start: number, resultAddress: number): MemoryError | undefined {
    const { request, blocks, tags } = this;
    if (request?.depth !== this.calls.depth) return undefined;
    this.request = undefined;
    tags[resultAddress] = Tag.Plain;
    if (request.service !== 'Memory.alloc') return undefined;

    const size = Math.max(request.argument, 0);
    if (start < HEAP_BASE || start + size > HEAP_END) return describeLeavingHeap(start, size);
    const other = blocks.overlapping(start, size);
    if (other && other.size > 0) return describeOverlap(start, size, other);
    this.unmet = 0;
    // An allocator may give an object with no fields the same address as the next.
    if (size === 0 && blocks.at(start)?.size) return undefined;
    const words = tags.subarray(start, start + size);
    words.fill(this.mayClear && words.every((tag) => tag === Tag.Cleared) ? Tag.Plain : Tag.NeverWritten);
    tags[resultAddress] = blocks.allocate(start, size, request.trace).tag;
    return undefined;
  }
}
