// Drops each write to a variable that no store, call, branch or return depends on. Branches, and so loops, all stay.
import { isKeyboardRead, mayReadKeyboard, samePlace } from '../ir/effects';
import { type Assign, type Expression, isVariable, type Procedure, type Statement } from '../ir/ir';
import type { Module } from '../ir/module';
import { contains, visit, visitOperands } from '../ir/walk';

export function dropDeadCode({ blocks }: Procedure, { addressesAreKnown }: Module): void {
  const isNeededRead = addressesAreKnown ? isKeyboardRead : mayReadKeyboard;
  const isOptional = (statement: Statement): statement is Assign & { optional?: true } =>
    statement.kind === 'assign' && isVariable(statement.place) && !contains(statement.value, isNeededRead);

  const needed = new Set<number>();
  const need = (node: Expression): void => void (isVariable(node) && needed.add(node.index));
  const sources = new Map<number, Expression[]>();
  for (const { statements, terminator } of blocks) {
    for (const statement of statements) {
      if (!isOptional(statement)) visitOperands(statement, need);
      else if (!sources.get(statement.place.index)?.push(statement.value))
        sources.set(statement.place.index, [statement.value]);
    }
    visitOperands(terminator, need);
  }
  for (const variable of needed) for (const value of sources.get(variable) ?? []) visit(value, need);

  for (const block of blocks) {
    block.statements = block.statements
      .filter(
        (statement) =>
          !isOptional(statement) ||
          (needed.has(statement.place.index) && !samePlace(statement.value, statement.place)),
      )
      .map((statement) =>
        statement.kind === 'invoke' && statement.place && !needed.has(statement.place.index)
          ? { ...statement, place: undefined }
          : statement,
      );
  }
}
