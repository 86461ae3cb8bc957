// Checks that each method can stand for those that it overrides or implements, and that none is missing.
import type { Span } from '@n2t/source';
import type { ClassInfo, Method } from './checked';
import { findMethod, isSubtype, supertypes } from './hierarchy';
import { ACCESS } from '../syntax/tree';
import type { Context } from './context';
import { printSignature } from './signatures';

const OBJECT_METHODS = [
  'toString',
  'hashCode',
  'getClass',
  'clone',
  'finalize',
  'notify',
  'notifyAll',
  'wait',
];

export function checkOverrides(info: ClassInfo, at: Span, context: Context): void {
  const inherited = [...supertypes(info)].slice(1).flatMap(({ methods }) => [...methods.values()]);
  const binding = inherited.filter(({ kind, access }) => kind !== 'constructor' && access !== 'private');
  const blamed = new Set<string>();
  for (const base of binding) {
    const method = findMethod(info, base.name);
    if (!method || blamed.has(base.name)) continue;
    let complaint: string | undefined;
    if (info.kind === 'class' && method.owner.kind === 'interface') {
      complaint = `${info.name} does not implement ${base.owner.name}.${base.name}`;
    } else if (method.owner === info || base.owner.kind === 'interface') {
      // Two interfaces may ask for one method, as long as one of them would do for the other.
      const eitherWay = method.owner !== info && info.kind === 'interface';
      complaint = eitherWay && !compare(base, method, context) ? undefined : compare(method, base, context);
    }
    if (!complaint) continue;
    blamed.add(base.name);
    const place = method.owner === info ? (method.declaration?.name.span ?? at) : at;
    context.report.error(place, complaint, { notes: [`${base.owner.name} has ${printSignature(base)}`] });
  }

  for (const { name, kind, parameters, declaration } of info.methods.values()) {
    const isObjectMethod =
      parameters.length === 0
        ? OBJECT_METHODS.includes(name)
        : name === 'equals' && parameters[0].type === 'Object';
    if (declaration && context.isJava && isObjectMethod && (name !== 'equals' || declaration.override)) {
      context.unsupported(declaration.name.span, `overriding the methods of Object (${name}) is`);
    } else if (declaration?.override && !(kind === 'method' && binding.some((base) => base.name === name))) {
      context.report.error(declaration.override, `${name} overrides nothing`);
    }
  }
}

function compare(method: Method, base: Method, { isJava, checksTypes, lookUp }: Context): string | undefined {
  const subject = `${method.owner.name}.${method.name}`;
  // A Jack function or constructor only hides its parent's.
  if (method === base || (!isJava && method.kind !== 'method' && base.kind !== 'method')) return undefined;
  const sameParameters =
    method.parameters.length === base.parameters.length &&
    method.parameters.every(
      ({ type }, index) =>
        type === base.parameters[index].type ||
        (!checksTypes && !lookUp(type)?.hasHeader && !lookUp(base.parameters[index].type)?.hasHeader),
    );
  if (!sameParameters)
    return isJava
      ? `${subject} has other parameters than the one that it inherits, and overloading is not supported`
      : `${subject} must have the parameters of the method that it overrides`;
  if (method.kind !== base.kind)
    return `${subject} must be ${base.kind === 'method' ? 'a method of an object' : isJava ? 'static' : 'a function'}, as the one that it inherits is`;
  if (!isSubtype(method.returnType, base.returnType, lookUp))
    return `${subject} must return ${base.returnType}`;
  return ACCESS.indexOf(method.access) < ACCESS.indexOf(base.access)
    ? `${subject} must be ${base.access === 'package' ? 'no more private than the method that it overrides' : base.access}`
    : undefined;
}
