import { counted, didYouMean, type Span } from '@n2t/source';
import type { ClassInfo, Method, Type, Value } from './checked';
import { elementOf, findMethod, isPrimitive, isVirtual, methodNames } from './hierarchy';
import type { Call, Expression, TypeName } from '../syntax/tree';
import { CONSTRUCTOR } from './classes';
import type { Context } from './context';
import { constantOf } from './operators';
import type { Scope } from './scope';
import { printSignature } from './signatures';

export interface Operands {
  check(expression: Expression): Value;
  expect(expression: Expression, wanted: Type, role: string): Value;
}

/** What is before the dot. */
interface Receiver {
  readonly kind: 'object' | 'class' | 'super' | 'none';
  readonly className: Type;
  readonly value?: Value;
}

/** Finds what each call means. */
export class CallChecker {
  constructor(
    private readonly operands: Operands,
    private readonly scope: Scope,
    private readonly context: Context,
  ) {}

  call(call: Call): Value {
    const { context } = this;
    if (context.isJava && this.isSystemOut(call.receiver)) return this.print(call);
    if (context.isJava && !call.receiver && call.name.text === 'super') {
      context.report.error(call.span, 'super(…) can only be the first statement of a constructor');
      return constantOf(0, undefined, call.span);
    }
    const receiver = this.receiverOf(call);
    const info = receiver.className === undefined ? undefined : context.lookUp(receiver.className);
    const method = info ? this.methodFor(call, receiver, info) : this.withoutClass(call, receiver);
    const values = this.argumentsFor(method, call.arguments);
    const { span } = call;
    if (!method || !info) {
      return {
        kind: 'call',
        callee: `${receiver.className}.${call.name.text}`,
        receiver: receiver.value,
        arguments: values,
        type: undefined,
        span,
      };
    }
    if (method.kind === 'constructor' && receiver.kind !== 'super')
      context.program.instantiated.add(info.name);
    // Java lets a static method be called on an object, which is worked out and dropped.
    const object = method.kind === 'function' && receiver.kind !== 'object' ? undefined : receiver.value;
    // A Jack variable may hold an object of a wider class than it says, which will do if it has this very method.
    const isUnsure = !context.isJava && info.kind === 'class' && object?.kind !== 'this';
    const through =
      receiver.kind !== 'super' && isVirtual(method) ? (isUnsure ? method.owner : info) : undefined;
    return {
      kind: 'call',
      callee: method,
      receiver: object,
      through,
      arguments: values,
      type: method.returnType,
      span,
    };
  }

  /** Java's `new`, and with an object its `super(…)`. */
  construct({ text, span: at }: TypeName, given: readonly Expression[], span: Span, object?: Value): Value {
    const { context } = this;
    const info = context.resolve({ text, span: at }) === undefined ? undefined : context.lookUp(text);
    const found = info?.methods.get(CONSTRUCTOR);
    if (info && found?.kind !== 'constructor')
      context.report.error(
        at,
        `${text} is ${info.kind === 'interface' ? 'an interface, and has no objects of its own' : 'a class without a constructor named new'}`,
      );
    const method =
      found && this.isCallable(found, `the constructor of ${text}`, given.length, span) ? found : undefined;
    const values = this.argumentsFor(method, given);
    if (info && !object) context.program.instantiated.add(text);
    return method
      ? { kind: 'call', callee: method, receiver: object, arguments: values, type: text, span }
      : constantOf(0, info?.name, span);
  }

  private argumentsFor(method: Method | undefined, given: readonly Expression[]): Value[] {
    return given.map((argument, index) =>
      this.operands.expect(
        argument,
        method?.parameters.at(index)?.type,
        `argument ${index + 1} of ${method?.name}`,
      ),
    );
  }

  private receiverOf({ receiver, span }: Call): Receiver {
    const { scope } = this;
    if (!receiver) return { kind: 'none', className: scope.owner.name, value: scope.this(span) };
    if (receiver.kind !== 'name' || scope.find(receiver)) {
      const value = this.operands.check(receiver);
      return { kind: 'object', className: value.type, value };
    }
    const isSuper = receiver.text === 'super' && (scope.owner.parent !== undefined || this.context.isJava);
    return isSuper
      ? { kind: 'super', className: scope.owner.parent?.name ?? 'Object', value: scope.this(receiver.span) }
      : { kind: 'class', className: receiver.text };
  }

  private methodFor(call: Call, receiver: Receiver, info: ClassInfo): Method | undefined {
    const { context, scope } = this;
    const { text, span } = call.name;
    const method = findMethod(info, text);
    const name = `${info.name}.${text}`;
    // The official compiler writes no code for a bare call in a function.
    const isBareInFunction = receiver.kind === 'none' && !scope.hasThis;
    const complain = (message: string, help?: string): undefined =>
      void (isBareInFunction
        ? context.report.error(span, message, { help })
        : this.complain(info, span, message, help));
    if (!method) {
      const { willLink, official } = context.program.options;
      const isLeftToLinker = info.isLibrary || (official && !info.hasHeader && !isBareInFunction);
      if (context.report.full || (willLink && isLeftToLinker)) return undefined;
      if (context.isJava && ['toString', 'equals', 'hashCode', 'getClass'].includes(text))
        return void context.unsupported(span, `the methods of Object (${text}) are`);
      const message = `${info.name} has no ${context.isJava ? 'method' : 'subroutine'} named ${text}`;
      const help = didYouMean(text, methodNames(info));
      // Naming --official would not help, since the linker refuses the call all the same.
      return willLink ? context.report.error(span, message, { help }) : complain(message, help);
    }
    const hasObject = receiver.kind === 'object' || (receiver.kind !== 'class' && scope.hasThis);
    if ((method.kind === 'method' || receiver.kind === 'super') && !hasObject) {
      return complain(
        `${name} is a method, and is called without an object`,
        `call it on one, as in object.${text}(…)`,
      );
    }
    const isParentConstructor = method.kind === 'constructor' && receiver.kind === 'super';
    if (
      method.kind !== 'method' &&
      receiver.kind !== 'class' &&
      !isParentConstructor &&
      !(context.isJava && method.kind === 'function')
    ) {
      return complain(`${name} is a ${method.kind}, and is called as a method`, `write ${name}(…)`);
    }
    if (receiver.kind === 'super' && method.owner.kind === 'interface')
      return complain(`${name} has no body`);
    if (method.access === 'private' && method.owner !== info)
      return complain(`${text} is private to ${method.owner.name}`);
    return this.isCallable(method, name, call.arguments.length, call.span) ? method : undefined;
  }

  private isCallable(method: Method, name: string, count: number, span: Span): boolean {
    const { context } = this;
    if (method.access === 'private' && method.owner !== this.scope.owner)
      return context.report.error(span, `${name} is private`) ?? false;
    if (method.parameters.length === count) return true;
    const message = `${name} takes ${counted(method.parameters.length, 'argument')}, not ${count}`;
    const help =
      context.isJava && method.kind === 'constructor'
        ? undefined
        : `it is ${context.isJava ? '' : `${method.kind} `}${printSignature(method)}`;
    this.complain(method.owner, span, message, help);
    return false;
  }

  private complain(callee: ClassInfo, at: Span, message: string, help?: string): void {
    const { context } = this;
    if (callee.isLibrary) context.frown(at, message, { help });
    else if (callee.hasHeader) context.report.error(at, message, { help });
    else context.wrongCall(at, message, help);
  }

  private withoutClass({ receiver: given, span }: Call, { kind, className }: Receiver): undefined {
    const { context, scope } = this;
    const at = given?.span ?? span;
    if (className === undefined || (!context.isJava && context.program.opaque.has(className))) return;
    if (isPrimitive(className) || elementOf(className) || ['void', 'null'].includes(className))
      context.frown(at, `this is ${className}, which has no methods`);
    else if (kind === 'class' && scope.explainHiddenField({ text: className, span: at }, false)) return;
    else if (context.isJava || !context.program.options.willLink) {
      context.unknownClass(
        at,
        className,
        `no class${kind === 'class' ? ' or variable' : ''} named ${className}`,
        kind === 'class' ? scope.names() : [],
      );
    }
  }

  private isSystemOut(receiver: Expression | null): boolean {
    if (receiver?.kind !== 'member' || receiver.name.text !== 'out' || receiver.object.kind !== 'name')
      return false;
    return (
      receiver.object.text === 'System' && !this.scope.find(receiver.object) && !this.context.lookUp('System')
    );
  }

  private print({ name, arguments: given, span }: Call): Value {
    const { context } = this;
    const newline = name.text === 'println';
    let [argument] = given as (Expression | undefined)[];
    while (argument?.kind === 'brackets') argument = argument.inner;
    const value: Value | undefined =
      argument?.kind === 'string'
        ? { ...argument, type: 'String' }
        : argument && this.operands.check(argument);
    if (!newline && name.text !== 'print') context.unsupported(name.span, `System.out.${name.text} is`);
    else if (given.length > 1 || (!value && !newline))
      context.report.error(span, `${name.text} takes one argument`);
    else if (value?.type === 'void')
      context.report.error(value.span, 'this is void, and has no value to print');
    else if (value && value.kind !== 'string' && ![undefined, 'int', 'boolean'].includes(value.type))
      context.unsupported(value.span, `printing ${value.type} is`);
    if (value?.kind === 'string' && /[\u8000-\uFFFF]/.test(value.value))
      context.unsupported(value.span, 'a character code above 32767 is');
    return { kind: 'print', value, newline, type: 'void', span };
  }
}
