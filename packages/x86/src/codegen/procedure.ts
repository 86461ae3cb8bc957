import type { Span } from '@n2t/source';
import {
  type Access,
  type Block,
  type Instruction,
  NEGATED,
  type Operand,
  type Procedure,
  type Temp,
} from '../ir';
import { remembered } from '../remembered';
import { decide } from '../passes/fold';
import { registerName, type Target } from '../targets';
import { writeArithmetic, writeComparison } from './arithmetic';
import { REFILL, writeCall, writePrologue, writeReturn } from './convention';
import { frameOf, paddingAfter } from './frame';
import type { Listing } from './listing';
import { Machine } from './machine';

export class ProcedureWriter {
  private readonly machine: Machine;
  private readonly labels = new Map<Block, string>();
  private readonly failures = new Map<string, string>();
  /** What seldom runs goes after the rest. */
  private readonly stubs: (() => void)[] = [];

  /** @param placeOf gives the symbol of a text that names a place in the source. */
  constructor(
    private readonly procedure: Procedure,
    private readonly out: Listing,
    target: Target,
    private readonly isPlain: boolean,
    private readonly placeOf: (span: Span) => string,
  ) {
    this.machine = new Machine(out, target, frameOf(procedure, target, isPlain));
  }

  write(): void {
    const { out, machine } = this;
    const { symbol, span, blocks } = this.procedure;
    out.lines.push('');
    if (!this.isPlain) out.put('.p2align', 4);
    out.put('.type', symbol, '@function');
    out.label(symbol);
    out.locate(span, true);
    for (const [{ name }, home] of this.isPlain ? machine.frame.homes : [])
      if (name) out.lines.push(`\t# ${name} is at ${machine.spell(home, 0)}`);
    out.put('.cfi_startproc');
    writePrologue(machine);
    out.locate(blocks[0].instructions[0].span, true);
    const jumpedTo = new Set(
      blocks.flatMap(({ next }, index) =>
        next.filter((each) => each !== blocks[index + 1] || next[0] === next[1]),
      ),
    );
    blocks.forEach((block, index) => {
      const startsLoop = index > 0 && block.depth > blocks[index - 1].depth;
      if (startsLoop && !this.isPlain) out.put('.p2align', 4);
      if (jumpedTo.has(block)) out.label(this.labelOf(block));
      for (const instruction of block.instructions) {
        if (instruction.op !== 'jump') out.locate(instruction.span);
        this.instruction(instruction, block.next, blocks[index + 1]);
      }
    });
    for (const stub of this.stubs) stub();
    out.put('.cfi_endproc');
    out.put('.size', symbol, `.-${symbol}`);
  }

  private labelOf(block: Block): string {
    return remembered(this.labels, block, () => this.out.freshLabel());
  }

  private instruction(instruction: Instruction, next: readonly Block[], following: Block | undefined): void {
    const { out, machine } = this;
    const { operands, span } = instruction;
    const [[result], [a, b]] = [instruction.results, operands];
    switch (instruction.op) {
      case 'move':
        if (!machine.isInMemory(result))
          return machine.load(machine.workplaceFor(result), a, machine.sizeOf(result));
        return this.store(a, machine.sizeOf(result), () => machine.spell(machine.homeOf(result), 0));
      case 'wrap':
        machine.load('ax', a, 4);
        machine.put('movsw', machine.wordSize, '%ax', machine.word(machine.workplaceFor(result)));
        return machine.keep(machine.workplaceFor(result), result);
      case 'compare':
        out.put(`set${writeComparison(machine, instruction.relation, a, b)}`, '%al');
        out.put('movzbl', '%al', '%eax');
        machine.put('neg', machine.sizeOf(result), registerName('ax', machine.sizeOf(result)));
        return machine.keep('ax', result);
      case 'load':
        return this.load(result, a, b, instruction.access);
      case 'store':
        return this.store(operands[2], instruction.access.size, () =>
          machine.address(a, b, instruction.access),
        );
      case 'check': {
        const holds = decide(instruction.relation, a, b);
        if (holds) return;
        const jump = holds === false ? 'mp' : NEGATED[writeComparison(machine, instruction.relation, a, b)];
        return out.put(`j${jump}`, this.failure(instruction.failure, span));
      }
      case 'allocate':
        return this.allocate(result, instruction.size, span);
      case 'call':
      case 'callEntry':
        return writeCall(machine, instruction);
      case 'return':
        return writeReturn(machine, operands);
      case 'jump':
        return next[0] === following ? undefined : out.put('jmp', this.labelOf(next[0]));
      case 'branch': {
        const relation = writeComparison(machine, instruction.relation, a, b);
        if (next[0] === following) return out.put(`j${NEGATED[relation]}`, this.labelOf(next[1]));
        out.put(`j${relation}`, this.labelOf(next[0]));
        return next[1] === following ? undefined : out.put('jmp', this.labelOf(next[1]));
      }
      default:
        return writeArithmetic(machine, instruction.op, result, a, b);
    }
  }

  private load(result: Temp, base: Operand, index: Operand, access: Access): void {
    const { machine } = this;
    const [register, size] = [machine.workplaceFor(result), machine.sizeOf(result)];
    machine.put(
      access.size === 1 ? 'movsb' : 'mov',
      size,
      machine.address(base, index, access),
      registerName(register, size),
    );
    machine.keep(register, result);
  }

  private store(value: Operand, size: number, address: () => string): void {
    const { out, machine } = this;
    if (size > 1) return machine.put('mov', size, machine.source(value, size, 'ax', false), address());
    // On i386, only some registers have a low byte.
    if (typeof value !== 'number') machine.load('ax', value);
    out.put('movb', typeof value === 'number' ? `$${value}` : '%al', address());
  }

  private allocate(result: Temp, size: number, span: Span): void {
    const { out, machine } = this;
    const { wordSize } = machine;
    const [slow, done] = [out.freshLabel(), out.freshLabel()];
    const [start, end] = [machine.word('ax'), machine.word('dx')];
    machine.put('mov', wordSize, machine.global('n2t_heap_next'), start);
    machine.put('lea', wordSize, `${size}(${start})`, end);
    machine.put('cmp', wordSize, machine.global('n2t_heap_end'), end);
    out.put('ja', slow);
    machine.put('mov', wordSize, end, machine.global('n2t_heap_next'));
    out.label(done);
    machine.keep('ax', result);
    this.stubs.push(() => {
      out.label(slow);
      out.locate(span);
      machine.load('cx', size);
      machine.load('dx', this.placeOf(span));
      out.put('call', REFILL);
      out.put('jmp', done);
    });
  }

  private failure(code: number, span: Span): string {
    const { out, machine } = this;
    const place = this.placeOf(span);
    return remembered(this.failures, `${code} ${place}`, () => {
      const label = out.freshLabel();
      const padding = machine.frame.size === undefined ? paddingAfter(machine.wordSize) : 0;
      this.stubs.push(() => {
        out.label(label);
        out.locate(span);
        if (padding > 0) {
          machine.put('sub', machine.wordSize, `$${padding}`, machine.word('sp'));
          out.put('.cfi_adjust_cfa_offset', padding);
        }
        writeCall(machine, { callee: 'n2t_fail', operands: [place, code], results: [] });
        if (padding > 0) out.put('.cfi_adjust_cfa_offset', -padding);
      });
      return label;
    });
  }
}
