// A checked class as VM code, command for command as the official compiler writes it.
import type { Span } from '@n2t/source';
import type { Command, FlowCommand, Operator, PopCommand, Segment, VmFile } from '@n2t/vm';
import type { CheckedClass, Variable } from './check/checked';
import {
  type BinaryOperator,
  type Block,
  type Call,
  type Element,
  type Expression,
  type Statement,
  type Subroutine,
  unwind,
  type VariableUse,
} from './syntax';

const SEGMENTS: Record<Variable['storage'], PopCommand['segment']> = {
  static: 'static',
  field: 'this',
  local: 'local',
  argument: 'argument',
};
const OPERATORS: Record<Exclude<BinaryOperator, '*' | '/'>, Operator> = {
  '+': 'add',
  '-': 'sub',
  '&': 'and',
  '|': 'or',
  '<': 'lt',
  '>': 'gt',
  '=': 'eq',
};

export function emitVm(checked: CheckedClass): VmFile {
  const { name, subroutines } = checked.declaration;
  const commands: Command[] = [];
  for (const subroutine of subroutines) new SubroutineEmitter(checked, commands).subroutine(subroutine);
  return { name: name.span.file.stem, path: name.span.file.path, commands };
}

class SubroutineEmitter {
  private ifCount = 0;
  private whileCount = 0;

  constructor(
    private readonly checked: CheckedClass,
    private readonly commands: Command[],
  ) {}

  subroutine(subroutine: Subroutine): void {
    const { declaration, localCounts, fieldCount } = this.checked;
    const { span, text } = subroutine.name;
    const localCount = localCounts.get(subroutine) ?? 0;
    this.commands.push({
      kind: 'function',
      name: `${declaration.name.text}.${text}`,
      nameSpan: span,
      localCount,
      span,
    });
    if (subroutine.kind === 'method') this.push('argument', 0, span);
    if (subroutine.kind === 'constructor')
      this.push('constant', fieldCount, span).call('Memory.alloc', 1, span);
    if (subroutine.kind !== 'function') this.pop('pointer', 0, span);
    this.block(subroutine.body);
  }

  private block({ statements }: Block): this {
    for (const statement of statements) this.statement(statement);
    return this;
  }

  private statement(statement: Statement): this {
    const { span } = statement;
    switch (statement.kind) {
      case 'assign': {
        const { target, value } = statement;
        if (target.kind === 'variable') return this.expression(value).pop(...this.homeOf(target), span);
        this.address(target).expression(value);
        return this.pop('temp', 0, span)
          .pop('pointer', 1, span)
          .push('temp', 0, span)
          .pop('that', 0, target.span);
      }
      case 'if': {
        const id = this.ifCount++;
        this.expression(statement.condition)
          .flow('if-goto', `IF_TRUE${id}`, span)
          .flow('goto', `IF_FALSE${id}`, span);
        this.flow('label', `IF_TRUE${id}`, span).block(statement.ifTrue);
        if (!statement.ifFalse) return this.flow('label', `IF_FALSE${id}`, span);
        this.flow('goto', `IF_END${id}`, span).flow('label', `IF_FALSE${id}`, span);
        return this.block(statement.ifFalse).flow('label', `IF_END${id}`, span);
      }
      case 'while': {
        const id = this.whileCount++;
        this.flow('label', `WHILE_EXP${id}`, span)
          .expression(statement.condition)
          .operate('not', span)
          .flow('if-goto', `WHILE_END${id}`, span);
        return this.block(statement.body)
          .flow('goto', `WHILE_EXP${id}`, span)
          .flow('label', `WHILE_END${id}`, span);
      }
      case 'do':
        return this.invoke(statement.call).pop('temp', 0, span);
      case 'return':
        if (statement.value) this.expression(statement.value);
        else this.push('constant', 0, span);
        return this.add({ kind: 'return', span });
    }
  }

  private expression(expression: Expression): this {
    const { span } = expression;
    switch (expression.kind) {
      case 'integer':
        return this.push('constant', expression.value, span);
      case 'string':
        this.push('constant', expression.value.length, span).call('String.new', 1, span);
        for (const unit of expression.value.split(''))
          this.push('constant', unit.charCodeAt(0), span).call('String.appendChar', 2, span);
        return this;
      case 'true':
        return this.push('constant', 0, span).operate('not', span);
      case 'false':
      case 'null':
        return this.push('constant', 0, span);
      case 'this':
        return this.push('pointer', 0, span);
      case 'variable':
        return this.push(...this.homeOf(expression), span);
      case 'element':
        return this.address(expression).pop('pointer', 1, span).push('that', 0, span);
      case 'brackets':
        return this.expression(expression.inner);
      case 'unary':
        return this.expression(expression.operand).operate(expression.operator === '-' ? 'neg' : 'not', span);
      case 'call':
        return this.invoke(expression);
      case 'binary': {
        const { first, operations } = unwind(expression);
        this.expression(first);
        for (const { operator, operatorSpan, right } of operations) {
          this.expression(right);
          if (operator === '*' || operator === '/')
            this.call(operator === '*' ? 'Math.multiply' : 'Math.divide', 2, operatorSpan);
          else this.operate(OPERATORS[operator], operatorSpan);
        }
        return this;
      }
    }
  }

  private address({ array, index, span }: Element): this {
    return this.expression(index).expression(array).operate('add', span);
  }

  private invoke(call: Call): this {
    const { className, receiver } = resolved(this.checked.callees.get(call));
    if (receiver === 'this') this.push('pointer', 0, call.span);
    else if (receiver) this.push(SEGMENTS[receiver.storage], receiver.slot, call.span);
    for (const argument of call.arguments) this.expression(argument);
    return this.call(
      `${className}.${call.name.text}`,
      call.arguments.length + (receiver ? 1 : 0),
      call.span,
      call.name.span,
    );
  }

  private homeOf(use: VariableUse): [PopCommand['segment'], number] {
    const { storage, slot } = resolved(this.checked.variables.get(use));
    return [SEGMENTS[storage], slot];
  }

  private push(segment: Segment, index: number, span: Span): this {
    return this.add({ kind: 'push', segment, index, span });
  }

  private pop(segment: PopCommand['segment'], index: number, span: Span): this {
    return this.add({ kind: 'pop', segment, index, span });
  }

  private operate(operator: Operator, span: Span): this {
    return this.add({ kind: 'arithmetic', operator, span });
  }

  private flow(kind: FlowCommand['kind'], name: string, span: Span): this {
    return this.add({ kind, name, nameSpan: span, span });
  }

  private call(name: string, argumentCount: number, span: Span, nameSpan = span): this {
    return this.add({ kind: 'call', name, nameSpan, argumentCount, span });
  }

  private add(command: Command): this {
    this.commands.push(command);
    return this;
  }
}

function resolved<T>(meaning: T | undefined): T {
  if (meaning === undefined) throw new Error('the checker left a name without a meaning');
  return meaning;
}
