import type { Signature } from './checked';
import type { Declarator, Subroutine, TypeName } from '../syntax/tree';

/** What a caller needs to know of a class that is not being compiled. */
export interface ClassInterface {
  readonly name: string;
  readonly subroutines: readonly Signature[];
}

export function typeOfDeclarator(type: TypeName, { brackets = '' }: Declarator): string {
  return type.text + brackets;
}

export function signatureOf({ kind, name, returnType, parameters }: Subroutine): Signature {
  return {
    kind,
    name: name.text,
    returnType: returnType.text,
    parameters: parameters.map(({ type, names: [first] }) => ({
      type: typeOfDeclarator(type, first),
      name: first.text,
    })),
  };
}

export function printSignature({ returnType, name, parameters }: Signature): string {
  return `${returnType} ${name}(${parameters.map((parameter) => `${parameter.type} ${parameter.name}`).join(', ')})`;
}
