import { didYouMean, placeOf, type Span } from '@n2t/source';
import type { VariableDeclaration } from '../syntax';
import type { Variable } from './checked';
import type { Context } from './context';
import { isPrimitive, PRIMITIVES } from './types';

/** The variables of one kind of storage. Scopes are searched from the inside out. */
export class Scope {
  private readonly variables = new Map<string, Variable & { readonly span: Span }>();
  size: number;

  constructor(
    storage: Variable['storage'],
    declarations: readonly VariableDeclaration[],
    context: Context,
    firstSlot = 0,
  ) {
    this.size = firstSlot;
    for (const { type, names } of declarations.filter((declaration) => declaration.storage === storage)) {
      checkTypeExists(type.text, type.span, context);
      for (const { text, span } of names) {
        const earlier = this.variables.get(text);
        if (earlier)
          context.frown(span, `${text} is declared twice`, {
            notes: [`first declared at ${placeOf(earlier.span)}`],
          });
        this.variables.set(text, { storage, slot: this.size++, type: type.text, span });
      }
    }
  }

  find(name: string): Variable | undefined {
    return this.variables.get(name);
  }

  names(): Iterable<string> {
    return this.variables.keys();
  }
}

/** Real programs declare a `bool` or an `Int`, and since a type is never looked up unless it is called on, they work. */
export function checkTypeExists(type: string, span: Span, { options, classes, report }: Context): void {
  if (!options.strict || isPrimitive(type) || type === 'void' || classes.has(type)) return;
  report.error(span, `unknown type ${type}`, {
    help: type === 'bool' ? 'did you mean boolean?' : didYouMean(type, [...PRIMITIVES, ...classes.keys()]),
  });
}
