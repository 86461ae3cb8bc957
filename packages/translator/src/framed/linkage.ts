import { FRAME_SIZE } from '@n2t/vm';
import { SHARED_CODE } from '../code-map';
import type { CodeWriter } from '../code-writer';
import { buildFrame, handBackResult, resumeCaller, saveCallerFrame, saveReturnAddress } from '../protocol';
import type { Symbols } from '../symbols';

/** The code that builds the frame for calls to one function with one number of arguments. */
interface Gate {
  readonly label: string;
  readonly callee: string;
  readonly argumentCount: number;
  written: boolean;
}

/** With fewer gates than this, the routine that they would share takes more room than it saves. */
const FEWEST_TO_SHARE = 3;

/**
 * Calls and returns, written once and not at each use. A call puts its return address in D and jumps to a gate; if
 * it has arguments, SP is then at the last of them. A return puts its result in D and jumps to a routine.
 */
export class Linkage {
  private readonly gates = new Map<string, Map<number, Gate>>();
  private readonly returns = new Map<boolean, string>();

  constructor(
    private readonly code: CodeWriter,
    private readonly symbols: Symbols,
  ) {}

  gateFor(callee: string, argumentCount: number): string {
    const gates = this.gates.get(callee) ?? new Map<number, Gate>();
    const gate = gates.get(argumentCount) ?? {
      label: this.symbols.fresh(`${callee}$call${argumentCount}`),
      callee,
      argumentCount,
      written: false,
    };
    this.gates.set(callee, gates.set(argumentCount, gate));
    return gate.label;
  }

  returnFor(hasArguments: boolean): string {
    const label = this.returns.get(hasArguments) ?? this.symbols.fresh(hasArguments ? '$return' : '$return0');
    this.returns.set(hasArguments, label);
    return label;
  }

  /** The fastest gate, written just before its function so that it runs straight into it. */
  writeGateInto(callee: string): void {
    const [gate] = this.gates.get(callee)?.values() ?? [];
    if (!gate) return;
    this.openGate(gate);
    buildFrame(this.code, gate.argumentCount);
  }

  /** The remaining gates and the return routines. */
  writeShared(): void {
    const { code, symbols } = this;
    code.section(SHARED_CODE).origin = undefined;
    const gates = [...this.gates.values()]
      .flatMap((byCount) => [...byCount.values()])
      .filter(({ written }) => !written);
    const shared = gates.length >= FEWEST_TO_SHARE ? symbols.fresh('$call') : undefined;
    for (const gate of gates) {
      const callee = symbols.functions.get(gate.callee) ?? gate.callee;
      this.openGate(gate);
      if (shared)
        code
          .at(callee)
          .write('D=A', '@R13', 'M=D')
          .at(FRAME_SIZE + gate.argumentCount)
          .write('D=A');
      else buildFrame(code, gate.argumentCount);
      code.goto(shared ?? callee);
    }
    if (shared) this.writeSharedCall(shared);
    for (const [hasArguments, label] of this.returns) this.writeReturn(label, hasArguments);
  }

  private openGate(gate: Gate): void {
    gate.written = true;
    this.code.comment(`the frame for ${gate.callee}/${gate.argumentCount}; D is the return address`);
    this.code.label(gate.label).write('@SP', gate.argumentCount > 0 ? 'AM=M+1' : 'A=M', 'M=D');
  }

  private writeSharedCall(label: string): void {
    const { code } = this;
    code.comment('the rest of a frame; R13 is the function, and D is 5 + its number of arguments');
    code.label(label).write('@R14', 'M=D');
    saveCallerFrame(code);
    code.write('@R14', 'D=D-M', '@ARG', 'M=D', '@R13', 'A=M', '0;JMP');
  }

  private writeReturn(label: string, hasArguments: boolean): void {
    const { code } = this;
    code
      .comment(
        `back from a function ${hasArguments ? 'that has' : 'that may have no'} arguments; D is the result`,
      )
      .label(label);
    if (hasArguments) {
      handBackResult(code);
      // The result has not touched the return address, so that can be read last.
      code.write('@LCL', 'D=M-1', '@R14', 'AM=D', 'D=M', '@LCL', 'M=D', '@R14', 'A=M-1', 'A=M', '0;JMP');
    } else {
      saveReturnAddress(code.write('@R13', 'M=D'));
      handBackResult(code.write('@R13', 'D=M'));
      resumeCaller(code);
    }
  }
}
