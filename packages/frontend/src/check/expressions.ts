import { counted, didYouMean, type Span } from '@n2t/source';
import {
  type Binary,
  type BinaryOperator,
  type Call,
  type Expression,
  type Subroutine,
  unwind,
  type VariableUse,
} from '../syntax';
import type { Callee, Variable } from './checked';
import type { Context } from './context';
import type { Scope } from './scope';
import { printSignature, type Signature } from './signatures';
import { fits, isPrimitive, resultOf, takesOperands, type Type } from './types';

const MAX_INTEGER = 32767;

/** How tightly each operator binds in other languages. */
const USUAL_PRECEDENCE: Record<BinaryOperator, number> = {
  '|': 1,
  '&': 2,
  '<': 3,
  '>': 3,
  '=': 3,
  '+': 4,
  '-': 4,
  '*': 5,
  '/': 5,
};

export interface Surroundings {
  readonly className: string;
  readonly subroutine: Subroutine;
  /** Innermost first. */
  readonly scopes: readonly Scope[];
  /** Also in a function, which cannot see them, so that it can be told why. */
  readonly fields: Scope;
  readonly variables: Map<VariableUse, Variable>;
  readonly callees: Map<Call, Callee>;
}

/** Finds the meaning of each name in one subroutine's expressions, and the type of each expression. */
export class ExpressionChecker {
  loopDepth = 0;

  constructor(
    private readonly around: Surroundings,
    private readonly context: Context,
  ) {}

  expect(expression: Expression, wanted: Type, role: string): void {
    const actual = this.check(expression);
    if (!fits(actual, wanted))
      this.typeError(expression.span, `${role} must be ${wanted}, and this is ${actual}`);
  }

  check(expression: Expression): Type {
    const { report, options } = this.context;
    switch (expression.kind) {
      case 'integer':
        if (expression.value > MAX_INTEGER) {
          const help =
            expression.value === MAX_INTEGER + 1 ? 'write -32768 as ~32767, or as (-32767 - 1)' : undefined;
          report.error(expression.span, `a number can be at most ${MAX_INTEGER}`, { help });
        }
        return 'int';
      case 'string':
        if (expression.value.length > MAX_INTEGER || /[\u8000-\uFFFF]/.test(expression.value)) {
          report.error(
            expression.span,
            `a string's length and its character codes can be at most ${MAX_INTEGER}`,
          );
        }
        if (options.strict && this.loopDepth > 0) {
          report.warn(expression.span, 'this string takes new memory on each trip of the loop', {
            help: 'make it once, before the loop',
          });
        }
        return 'String';
      case 'true':
      case 'false':
        return 'boolean';
      case 'null':
        return 'null';
      case 'this':
        if (this.inFunction)
          report.error(expression.span, 'a function has no this', { help: 'make it a method' });
        return this.around.className;
      case 'variable':
        return this.variable(expression)?.type;
      case 'element':
        if (!['Array', undefined].includes(this.variable(expression.array)?.type))
          this.typeError(expression.array.span, 'only an Array can be indexed');
        this.expect(expression.index, 'int', 'an index');
        return undefined;
      case 'brackets':
        return this.check(expression.inner);
      case 'unary': {
        const type = this.check(expression.operand);
        if (expression.operator === '~' && (type === 'boolean' || type === undefined)) return type;
        if (!fits(type, 'int'))
          this.typeError(expression.span, `${expression.operator} does not work on ${type}`);
        return 'int';
      }
      case 'binary':
        return this.binary(expression);
      case 'call':
        return this.call(expression);
    }
  }

  private get inFunction(): boolean {
    return this.around.subroutine.kind === 'function';
  }

  private binary(expression: Binary): Type {
    const { first, operations } = unwind(expression);
    let type = this.check(first);
    for (const { operator, operatorSpan, left, right } of operations) {
      const rightType = this.check(right);
      if (
        this.context.options.strict &&
        left.kind === 'binary' &&
        USUAL_PRECEDENCE[operator] > USUAL_PRECEDENCE[left.operator]
      ) {
        this.context.report.warn(
          operatorSpan,
          `Jack works from left to right, so ${left.operator} is done before ${operator}`,
          { help: 'add brackets to say which is meant' },
        );
      }
      if (!takesOperands(operator, type, rightType))
        this.typeError(operatorSpan, `${operator} does not work on ${type} and ${rightType}`);
      type = resultOf(operator, type, rightType);
    }
    return type;
  }

  private find(name: string): Variable | undefined {
    for (const scope of this.around.scopes) {
      const variable = scope.find(name);
      if (variable) return variable;
    }
    return undefined;
  }

  private variable(use: VariableUse): Variable | undefined {
    const { report } = this.context;
    const variable = this.find(use.text);
    if (variable) this.around.variables.set(use, variable);
    else if (this.around.fields.find(use.text)) report.error(use.span, ...describeHiddenField(use.text));
    else if (!report.full)
      report.error(use.span, `no variable named ${use.text}`, {
        help: didYouMean(use.text, this.visibleNames()) ?? 'declare it with var',
      });
    return variable;
  }

  private *visibleNames(): Iterable<string> {
    for (const scope of this.around.scopes) yield* scope.names();
    yield* ['true', 'false', 'null', 'this'];
  }

  private call(call: Call): Type {
    const variable = call.receiver ? this.find(call.receiver.text) : undefined;
    const callee: Callee = call.receiver
      ? { className: variable?.type ?? call.receiver.text, receiver: variable }
      : { className: this.around.className, receiver: 'this' };
    this.around.callees.set(call, callee);

    const signature = this.signatureFor(call, callee);
    call.arguments.forEach((argument, index) =>
      this.expect(
        argument,
        signature?.parameters.at(index)?.type,
        `argument ${index + 1} of ${call.name.text}`,
      ),
    );
    return signature?.returnType;
  }

  private signatureFor(call: Call, { className, receiver }: Callee): Signature | undefined {
    const { context } = this;
    if (!context.classes.has(className)) return void this.unknownClass(call, className, receiver);
    const known = context.classes.get(className);
    if (!known) return undefined;

    const complain = (at: Span, message: string, help: string | undefined): void => {
      if (known.isLibrary) context.frown(at, message, { help });
      else context.report.error(at, message, { help });
    };
    const name = `${className}.${call.name.text}`;
    const signature = known.subroutines.get(call.name.text);
    if (!signature) {
      const linkerWillSay = known.isLibrary && context.options.willLink;
      if (!linkerWillSay && !context.report.full) {
        complain(
          call.name.span,
          `${className} has no subroutine named ${call.name.text}`,
          didYouMean(call.name.text, known.subroutines.keys()),
        );
      }
    } else if (signature.kind === 'method' && (!receiver || (receiver === 'this' && this.inFunction))) {
      complain(
        call.name.span,
        `${name} is a method, and is called without an object`,
        `call it on one, as in object.${call.name.text}(…)`,
      );
    } else if (signature.kind !== 'method' && receiver) {
      complain(
        call.name.span,
        `${name} is a ${signature.kind}, and is called as a method`,
        `write ${name}(…)`,
      );
    } else if (signature.parameters.length !== call.arguments.length) {
      complain(
        call.span,
        `${name} takes ${counted(signature.parameters.length, 'argument')}, not ${call.arguments.length}`,
        `it is ${printSignature(signature)}`,
      );
    } else return signature;
    return undefined;
  }

  private unknownClass({ receiver: use, span }: Call, className: string, receiver: Callee['receiver']): void {
    const { context } = this;
    const at = use?.span ?? span;
    if (isPrimitive(className)) context.frown(at, `${use?.text} is ${className}, which has no methods`);
    else if (!receiver && this.around.fields.find(className))
      context.frown(at, ...describeHiddenField(className));
    else if (!context.options.willLink) {
      const candidates = [...context.classes.keys(), ...(receiver ? [] : this.visibleNames())];
      context.frown(at, `no class${receiver ? '' : ' or variable'} named ${className}`, {
        help: didYouMean(className, candidates),
      });
    }
  }

  private typeError(at: Span, message: string): void {
    if (this.context.options.strict) this.context.report.error(at, message);
  }
}

function describeHiddenField(name: string): [message: string, advice: { help: string }] {
  return [
    `${name} is a field, and a function has no object to find it in`,
    { help: 'make the function a method, or the field a static' },
  ];
}
