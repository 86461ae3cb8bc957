import { FRAME_SIZE, HEAP_BASE, KEYBOARD, Op, Pointer, type VmInterpreter } from '@n2t/vm';
import { AllocatorWatch, type Service, serviceNamed } from './allocator';
import { type Block, Blocks } from './blocks';
import { CallStack } from './call-stack';
import {
  type Access,
  describeBadAccess,
  describeLowAccess,
  describeNoBlock,
  describeTrampling,
  describeUnknownUse,
  describeWreckedPointer,
  fieldAt,
  type MemoryError,
  type Use,
} from './errors';
import { Role, roleOf } from './roles';
import { Sources } from './sources';
import { isDecided, Tag, tagOfBinary, tagOfUnary } from './tags';

const { SP, LCL, ARG, THIS, THAT } = Pointer;
/** The rest of the OS trusts what these give, so a wrong one of the user's is best caught at its `return`. */
const MAKERS = ['Array.new', 'String.new'];

/** What each command does to the tags, and what it may not do. This is the checker's definition. */
export class Shadow {
  readonly tags = new Int32Array(KEYBOARD + 1);
  readonly blocks = new Blocks(this.tags);
  readonly allocator: AllocatorWatch;
  /** By the number of its first command, whether a function has been called. */
  readonly entered: Uint8Array;
  private readonly roles: Uint8Array;
  private readonly calls: CallStack;
  private readonly sources = new Sources();
  /** By the number of its first command. */
  private readonly services: (Service | undefined)[];

  constructor(private readonly vm: VmInterpreter) {
    const { sites } = vm.code;
    const { functions, borrowed } = vm.program;
    const memory = functions.get('Memory.alloc')?.file;
    this.roles = Uint8Array.from(sites, roleOf);
    this.entered = new Uint8Array(sites.length);
    this.services = sites.map(({ command }) =>
      command.kind === 'function' ? serviceNamed(command.name) : undefined,
    );
    this.calls = new CallStack(sites, this.roles);
    this.allocator = new AllocatorWatch(
      this.blocks,
      this.calls,
      this.tags,
      !!memory && !borrowed.files.has(memory),
    );
  }

  /** Moves the tags as the command at `pc` is about to move the values, and gives the error that it makes, if any. */
  follow(pc: number): MemoryError | undefined {
    const { tags } = this;
    const { ram, code } = this.vm;
    const op: Op = code.ops[pc];
    const operand = code.operands[pc];
    const free = ram[SP];
    const top = free - 1;
    // prettier-ignore
    switch (op) {
      case Op.PushConstant: tags[free] = Tag.Plain; break;
      case Op.PushFixed:    tags[free] = tags[operand]; break;
      case Op.PushBased:    return this.load(pc, free);
      case Op.PopFixed:     tags[operand] = tags[top]; break;
      case Op.PopBased:     return this.store(pc, top);
      case Op.Neg:
      case Op.Not:          tags[top] = tagOfUnary(op, tags[top]); break;
      case Op.Add:
      case Op.Sub:
      case Op.Eq:
      case Op.Gt:
      case Op.Lt:
      case Op.And:
      case Op.Or:           tags[top - 1] = tagOfBinary(op, ram[top - 1], tags[top - 1], ram[top], tags[top]); break;
      case Op.IfGoto:       return isDecided(ram[top], tags[top]) ? undefined : this.need('branch', tags[top], pc);
      case Op.GotoTable:    return this.need('branch', tags[top], pc);
      case Op.Function:     for (let local = 0; local < operand; local++) tags[free + local] = Tag.Plain; break;
      case Op.Call:         return this.call(pc, free);
      case Op.Return:       return this.return(pc, top);
      case Op.Label:
      case Op.Goto:
      case Op.End:
      case Op.Fault:        break;
    }
    return undefined;
  }

  private load(pc: number, free: number): MemoryError | undefined {
    const { tags, blocks } = this;
    const address = this.addressOf(pc);
    const tag = tags[address] ?? Tag.Plain;
    const isHeapState = tag === Tag.NeverWritten || tag === Tag.Cleared;
    tags[free] = isHeapState ? Tag.Plain : tag;
    if (!this.isChecked(pc)) return undefined;

    const error = this.checkAccess(pc, 'reads', address);
    // Jack has no short circuit, so the OS reads past a string's end to no effect. It is an error if it has one.
    const overrun =
      error?.kind === 'outside' && this.roles[pc] === Role.Os && blocks.withTag(this.pointerTag(pc));
    const unwritten = !error && tag === Tag.NeverWritten && blocks.at(address);
    const block = overrun || unwritten;
    if (block) tags[free] = this.unknownFrom(pc, block, !!overrun);
    return overrun ? undefined : error;
  }

  private store(pc: number, top: number): MemoryError | undefined {
    const { tags, vm } = this;
    const address = this.addressOf(pc);
    const { request } = this.allocator;
    if (request && address >= HEAP_BASE) {
      const block = this.blocks.at(address);
      tags[address] = vm.ram[top] === 0 ? Tag.Cleared : Tag.Plain;
      return block?.size ? describeTrampling(request.service, address, block) : undefined;
    }
    if (request && address >= SP && address <= THAT) return describeWreckedPointer(request.service, address);
    const error = this.isChecked(pc) ? this.checkAccess(pc, 'writes', address) : undefined;
    tags[address] = tags[top];
    return error;
  }

  private checkAccess(pc: number, action: Access['action'], address: number): MemoryError | undefined {
    const { blocks } = this;
    const tag = this.pointerTag(pc);
    const unknown = this.need('address', tag, pc);
    if (unknown && address >>> 0 >= HEAP_BASE) return unknown;
    const block = blocks.withTag(tag);
    // An address that the program made up may be anywhere from the heap on. A negative one faults.
    if (block ? address >= blocks.starts[tag] && address < blocks.ends[tag] : address >>> 0 >= HEAP_BASE)
      return undefined;
    const access = {
      action,
      address,
      site: this.vm.code.sites[pc],
      osFunction: this.calls.calledOsFunction(pc),
    };
    if (block) return describeBadAccess(access, block, blocks.at(address));
    // Null most often comes of a field that the constructor forgot.
    return { ...describeLowAccess(access), notes: unknown && [unknown.message, ...(unknown.notes ?? [])] };
  }

  private call(pc: number, free: number): MemoryError | undefined {
    const { tags, allocator } = this;
    const { ram, code } = this.vm;
    const callee = code.operands[pc];
    const service = allocator.request ? undefined : this.services[callee];
    let error: MemoryError | undefined;
    if (service) {
      const argument = free - code.extras[pc];
      const use = service === 'Memory.alloc' ? 'size' : 'address';
      const unknown = argument < free ? this.need(use, tags[argument], pc) : undefined;
      const refusal = allocator.begin(service, pc, ram[argument], tags[argument]);
      error = unknown ?? refusal;
    }
    tags[free] = tags[free + 1] = tags[free + 2] = Tag.Plain;
    tags[free + THIS] = tags[THIS];
    tags[free + THAT] = tags[THAT];
    this.entered[callee] = 1;
    this.calls.enter(pc);
    return error;
  }

  private return(pc: number, top: number): MemoryError | undefined {
    const { tags } = this;
    const { ram } = this.vm;
    const frame = ram[LCL] - FRAME_SIZE;
    const { name = '' } = this.vm.code.sites[pc].routine;
    const givesNoBlock = MAKERS.includes(name) && ram[top] < HEAP_BASE && !this.allocator.request;
    const error =
      this.allocator.finish(ram[top], top) ?? (givesNoBlock ? describeNoBlock(name, ram[top]) : undefined);
    tags[THIS] = tags[frame + THIS];
    tags[THAT] = tags[frame + THAT];
    tags[ram[ARG]] = tags[top];
    this.calls.leave();
    return error;
  }

  /** The command needs all the bits of a value. */
  private need(use: Use, tag: number, pc: number): MemoryError | undefined {
    if (!(tag < 0) || this.allocator.request) return undefined;
    return describeUnknownUse(use, this.calls.calledOsFunction(pc), this.sources.of(tag));
  }

  private unknownFrom(pc: number, block: Block, isOutside: boolean): number {
    const field = fieldAt(this.vm.code.sites[pc]);
    return this.sources.tagFor({ read: this.calls.traceAt(pc), field, block, isOutside });
  }

  private isChecked(pc: number): boolean {
    return this.vm.code.extras[pc] >= THIS && this.roles[pc] !== Role.Memory && !this.allocator.request;
  }

  private pointerTag(pc: number): number {
    return this.tags[this.vm.code.extras[pc]];
  }

  private addressOf(pc: number): number {
    const { ram, code } = this.vm;
    return ((ram[code.extras[pc]] + code.operands[pc]) << 16) >> 16;
  }
}
