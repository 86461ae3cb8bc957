// Drops an assignment that its own block overwrites unread. RAM at labels, calls and returns stays the same.
import { dependsOn, pops, samePlace } from '../ir/effects';
import type { Place, Procedure, Statement } from '../ir/ir';

/** Bounds the work for each statement. */
const MOST_TRACKED = 16;

export function dropDeadStores({ blocks }: Procedure): void {
  for (const block of blocks) {
    if (block.statements.length < 2) continue;
    const kept: Statement[] = [];
    let overwritten: Place[] = [];
    for (const statement of block.statements.toReversed()) {
      if (statement.kind === 'assign' && !statement.place.anywhere) {
        const { place, value } = statement;
        if (!pops(value) && overwritten.some((later) => samePlace(later, place))) continue;
        overwritten = [place, ...overwritten.slice(0, MOST_TRACKED)].filter(
          (later) => !dependsOn(value, later),
        );
      } else if (statement.kind === 'push') {
        overwritten = overwritten.filter((later) => !dependsOn(statement.value, later));
      } else {
        overwritten = [];
      }
      kept.push(statement);
    }
    block.statements = kept.reverse();
  }
}
