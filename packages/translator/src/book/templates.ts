import {
  BASE_OF,
  type Command,
  describeUndefinedCall,
  type Operator,
  type PopCommand,
  type PushCommand,
  TEMP_BASE,
} from '@n2t/vm';
import type { CodeWriter, Mnemonic } from '../code-writer';
import {
  buildFrame,
  handBackResult,
  jumpByTable,
  pushZeroedLocals,
  resumeCaller,
  saveReturnAddress,
} from '../protocol';

/** The symbols that the commands of one routine need. */
export interface Scope {
  label(name: string): string;
  static(index: number): string;
  function(name: string): string | undefined;
  fresh(purpose: string): string;
}

const PUSH_D: Mnemonic[] = ['@SP', 'AM=M+1', 'A=A-1', 'M=D'];
const POP_D: Mnemonic[] = ['@SP', 'AM=M-1', 'D=M'];
const AT_TOP: Mnemonic[] = ['@SP', 'A=M-1'];
const AT_POPPED: Mnemonic[] = ['@SP', 'A=M'];

/** One template for each command. After each, RAM is as the VM has it. */
export function writeCommand(code: CodeWriter, command: Command, scope: Scope): unknown {
  switch (command.kind) {
    case 'push':
      return writePush(code, command, scope);
    case 'pop':
      return writePop(code, command, scope);
    case 'arithmetic':
      return writeArithmetic(code, command.operator, scope);
    case 'label':
      return code.label(scope.label(command.name));
    case 'goto':
      return code.goto(scope.label(command.name));
    case 'if-goto':
      return code
        .write(...POP_D)
        .at(scope.label(command.name))
        .write('D;JNE');
    case 'goto-table':
      return jumpByTable(
        code.write(...POP_D),
        command.first,
        command.labels.map((name) => scope.label(name)),
        scope.fresh('table'),
      );
    case 'function':
      code.label(scope.function(command.name) ?? command.name);
      return pushZeroedLocals(code, command.localCount, () => scope.fresh('locals'));
    case 'call':
      return writeCall(code, command.name, command.argumentCount, scope);
    case 'return':
      return writeReturn(code);
  }
}

function writePush(code: CodeWriter, { segment, index }: PushCommand, scope: Scope): void {
  if (segment === 'constant') code.at(index).write('D=A');
  else if (isFixed(segment)) code.at(fixedAddress(segment, index, scope)).write('D=M');
  else code.at(index).write('D=A', `@${BASE_OF[segment]}`, 'A=D+M', 'D=M');
  code.write(...PUSH_D);
}

function writePop(code: CodeWriter, { segment, index }: PopCommand, scope: Scope): void {
  if (isFixed(segment)) {
    code
      .write(...POP_D)
      .at(fixedAddress(segment, index, scope))
      .write('M=D');
  } else {
    code.at(index).write('D=A', `@${BASE_OF[segment]}`, 'D=D+M', '@R13', 'M=D');
    code.write(...POP_D, '@R13', 'A=M', 'M=D');
    if (segment === 'this' || segment === 'that') code.markPointerWrite();
  }
}

type FixedSegment = 'static' | 'temp' | 'pointer';

function isFixed(segment: string): segment is FixedSegment {
  return segment === 'static' || segment === 'temp' || segment === 'pointer';
}

function fixedAddress(segment: FixedSegment, index: number, scope: Scope): string {
  if (segment === 'static') return scope.static(index);
  return segment === 'temp' ? `R${TEMP_BASE + index}` : index === 0 ? 'THIS' : 'THAT';
}

function writeArithmetic(code: CodeWriter, operator: Operator, scope: Scope): unknown {
  // prettier-ignore
  switch (operator) {
    case 'add': return code.write(...POP_D, 'A=A-1', 'M=D+M');
    case 'sub': return code.write(...POP_D, 'A=A-1', 'M=M-D');
    case 'and': return code.write(...POP_D, 'A=A-1', 'M=D&M');
    case 'or':  return code.write(...POP_D, 'A=A-1', 'M=D|M');
    case 'neg': return code.write(...AT_TOP, 'M=-M');
    case 'not': return code.write(...AT_TOP, 'M=!M');
    case 'eq':  return writeTruth(code.write(...POP_D, 'A=A-1', 'D=M-D'), 'D;JEQ', scope);
    case 'lt':  return writeLess(code.write(...POP_D), AT_TOP, scope);
    case 'gt':  return writeLess(code.write('@SP', 'AM=M-1', 'A=A-1', 'D=M'), AT_POPPED, scope);
  }
}

/**
 * Whether the word at `other` is less than D. Their difference alone will not do, since it overflows when their
 * signs differ; but then the other word's own sign is the answer, and `|` or `&` lets it win.
 */
function writeLess(code: CodeWriter, other: Mnemonic[], scope: Scope): void {
  const negative = scope.fresh('negative');
  const compared = scope.fresh('compared');
  code.at(negative).write('D;JLT');
  code.write(...other, 'D=M-D', 'D=D|M').goto(compared);
  code.label(negative).write(...other, 'D=M-D', 'D=D&M');
  writeTruth(code.label(compared), 'D;JLT', scope);
}

/** Replaces the top of the stack with whether `test` jumps. */
function writeTruth(code: CodeWriter, test: Mnemonic, scope: Scope): void {
  const done = scope.fresh('done');
  code
    .write(...AT_TOP, 'M=-1')
    .at(done)
    .write(test);
  code.write(...AT_TOP, 'M=0').label(done);
}

export function writeCall(
  code: CodeWriter,
  name: string,
  argumentCount: number,
  scope: Pick<Scope, 'function' | 'fresh'>,
): void {
  const callee = scope.function(name);
  if (callee === undefined) {
    code.fault(scope.fresh('fault'), describeUndefinedCall(name));
    return;
  }
  const returnAddress = scope.fresh('ret');
  code.at(returnAddress).write('D=A', '@SP', 'A=M', 'M=D');
  buildFrame(code, argumentCount);
  code.goto(callee).mark({ kind: 'call', callee: name, origin: code.origin }).label(returnAddress);
}

function writeReturn(code: CodeWriter): void {
  saveReturnAddress(code);
  code.write(...POP_D);
  handBackResult(code);
  resumeCaller(code);
}
