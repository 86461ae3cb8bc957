import type { ClassDeclaration, Subroutine } from '../syntax';

export interface Signature {
  readonly kind: Subroutine['kind'];
  readonly name: string;
  readonly returnType: string;
  readonly parameters: readonly { readonly type: string; readonly name: string }[];
}

/** What a caller needs to know of a class. */
export interface ClassInterface {
  readonly name: string;
  readonly subroutines: readonly Signature[];
}

export function interfaceOf({ name, subroutines }: ClassDeclaration): ClassInterface {
  return {
    name: name.text,
    subroutines: subroutines.map(({ kind, name, returnType, parameters }) => ({
      kind,
      name: name.text,
      returnType: returnType.text,
      parameters: parameters.map(({ type, names }) => ({ type: type.text, name: names[0].text })),
    })),
  };
}

export function printSignature({ kind, returnType, name, parameters }: Signature): string {
  return `${kind} ${returnType} ${name}(${parameters.map((parameter) => `${parameter.type} ${parameter.name}`).join(', ')})`;
}
