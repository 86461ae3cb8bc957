// Jack's types say nothing of what a variable holds, so this follows its values instead.
import {
  type CheckedClass,
  firstParameterSlot,
  type Invocation,
  isPrimitive,
  type Method,
  type Step,
  type Value,
} from '@n2t/frontend';
import { remembered } from '../remembered';

/** What can hold a value: a field, a variable, a result, or all array elements as one. */
type Holder = object | string;
const ELEMENTS = '[]';
const NEW_ADDRESS = 'new';

export class Addresses {
  private readonly holdsAddress = new Set<Holder>([NEW_ADDRESS]);
  private readonly given = new Map<Holder, Value[]>();
  private readonly flows = new Map<Holder, Holder[]>();
  private readonly sums = new Map<Value, boolean>();

  constructor(classes: readonly CheckedClass[]) {
    for (const { method, steps } of classes.flatMap(({ bodies }) => bodies)) this.follow(steps, method);
    for (const holder of this.holdsAddress)
      for (const next of this.flows.get(holder) ?? []) this.holdsAddress.add(next);
  }

  mayBeAddress(value: Value, within: Method | undefined): boolean {
    const may =
      this.sums.get(value) ??
      sourcesOf(value, within, this.sums).some((source) => this.holdsAddress.has(source));
    // A long sum is asked about once for each of its terms.
    if (value.kind === 'binary') this.sums.set(value, may);
    return may;
  }

  /** Whether it is only ever given constants, and not just null. */
  isFixedNumber(value: Value, within: Method | undefined): boolean {
    const given = value.kind === 'element' ? [] : (this.given.get(holderOf(value, within) ?? '') ?? []);
    return (
      given.every(({ kind }) => kind === 'constant') &&
      given.some((each) => 'value' in each && each.value !== 0)
    );
  }

  private follow(steps: readonly Step[], within: Method): void {
    for (const step of steps) {
      const top = 'condition' in step ? step.condition : 'value' in step ? step.value : undefined;
      if (step.kind === 'return' && top) this.give(resultOf(within), top, within);
      if (step.kind === 'if')
        this.follow([...step.arms.flatMap(({ body }) => body), ...(step.otherwise ?? [])], within);
      if (step.kind === 'while') this.follow(step.body, within);
      const values = step.kind === 'if' ? step.arms.map(({ condition }) => condition) : top ? [top] : [];
      for (const value of values) {
        for (const part of partsOf(value)) values.push(part);
        if (value.kind === 'assignment') this.give(holderOf(value.target, within) ?? '', value.value, within);
        if (value.kind !== 'call' || typeof value.callee === 'string') continue;
        const { callee } = value;
        value.arguments.forEach((each, index) => this.give(parameterOf(callee, index), each, within));
      }
    }
  }

  private give(holder: Holder, value: Value, within: Method): void {
    remembered(this.given, holder, () => []).push(value);
    for (const source of sourcesOf(value, within)) remembered(this.flows, source, () => []).push(holder);
  }
}

/** Methods of one name count as one, since any may override another. */
function familyOf({ kind, owner, name }: Method): string {
  return kind === 'method' && owner.hasHeader ? name : `${owner.name}.${name}`;
}

function resultOf(method: Method): Holder {
  return `${familyOf(method)} result`;
}

function parameterOf(method: Method, index: number): Holder {
  return `${familyOf(method)} argument ${index}`;
}

function holderOf(value: Value, within: Method | undefined): Holder | undefined {
  switch (value.kind) {
    case 'local':
      return `${within?.owner.name}.${within?.name} local ${value.slot}`;
    case 'argument':
      return within && parameterOf(within, value.slot - firstParameterSlot(within));
    case 'static':
    case 'field':
      return value.field;
    case 'element':
      return ELEMENTS;
    case 'string':
    case 'this':
      return NEW_ADDRESS;
    case 'call':
      return holderOfResult(value);
    default:
      return undefined;
  }
}

function holderOfResult({ callee }: Invocation): Holder | undefined {
  if (typeof callee === 'string' || callee.kind === 'constructor') return NEW_ADDRESS;
  if (!callee.owner.isLibrary) return resultOf(callee);
  return isPrimitive(callee.returnType) ? undefined : NEW_ADDRESS;
}

function sourcesOf(top: Value, within: Method | undefined, known?: ReadonlyMap<Value, boolean>): Holder[] {
  const values = [top];
  const sources: Holder[] = [];
  for (const value of values) {
    const holder = known?.get(value) ? NEW_ADDRESS : holderOf(value, within);
    const keepsAddress =
      value.kind === 'binary'
        ? '+-&|'.includes(value.operator)
        : value.kind === 'cast' || value.kind === 'unary';
    if (holder) sources.push(holder);
    else if (keepsAddress && !known?.has(value)) values.push(...partsOf(value));
  }
  return sources;
}

/** Of the kinds that Jack has. */
function partsOf(value: Value): readonly Value[] {
  if (value.kind === 'binary') return [value.left, value.right];
  if (value.kind === 'element') return [value.array, value.index];
  if (value.kind === 'assignment') return [value.target, value.value];
  if (value.kind === 'call') return value.arguments;
  return 'operand' in value ? [value.operand] : [];
}
