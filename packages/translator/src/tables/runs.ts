// Finds the runs of rows that have one shape and the same inputs.
import { samePlace } from '../ir/effects';
import {
  type Block,
  type Expression,
  type Invoke,
  isVariable,
  type Procedure,
  type Statement,
} from '../ir/ir';
import { printExpression } from '../ir/print';
import { targetOf, visitOperands, visitProcedure } from '../ir/walk';
import { KEPT_COLUMN, type Row, rowOf } from './rows';

const NEW_STRING = 'String.new';
export const APPEND_CHAR = 'String.appendChar';
const PRINT_STRING = 'Output.printString';

const LONGEST_ROW = 6;
/** The loop counts statements in one word. */
const MOST_STATEMENTS = 32000;

export interface Run extends Omit<Row, 'constants'> {
  readonly procedure: Procedure;
  readonly block: Block;
  /** All that it stands for. */
  readonly statements: readonly Statement[];
  readonly rows: readonly (readonly number[])[];
  /** A string literal makes its own string, in place of an input, and may be printed at once. */
  readonly literal?: { readonly making: Invoke; readonly printing: Invoke | undefined };
}

export function findRuns(
  procedure: Procedure,
  isWanted: (block: Block, statement: Statement) => boolean,
): Run[] {
  const reads = new Uint32Array(procedure.variableCount);
  visitProcedure(procedure, (node) => isVariable(node) && reads[node.index]++);
  return procedure.blocks.flatMap((block) => {
    const finder = new RunFinder(block.statements, reads);
    const runs: Run[] = [];
    for (let start = 0; start < block.statements.length;) {
      const isLiteral = block.statements.at(start + 1) && isWanted(block, block.statements[start + 1]);
      const run =
        (isLiteral && finder.literalAt(start)) ||
        (isWanted(block, block.statements[start]) && finder.runAt(start));
      if (run) runs.push({ ...run, procedure, block });
      start += run ? run.statements.length : 1;
    }
    return runs;
  });
}

type Found = Omit<Run, 'procedure' | 'block'>;

class RunFinder {
  constructor(
    private readonly statements: readonly Statement[],
    private readonly reads: Uint32Array,
  ) {}

  literalAt(start: number): Found | undefined {
    const making = this.statements[start];
    if (making.kind !== 'invoke' || making.callee !== NEW_STRING) return undefined;
    const [{ place }, size] = [making, making.arguments.at(0)];
    if (!place || making.arguments.length !== 1 || size?.kind !== 'constant' || size.value < 1)
      return undefined;
    const callAt = (index: number, callee: string, ...others: Expression['kind'][]): Invoke | undefined => {
      const call = this.statements.at(index);
      const fits =
        call?.kind === 'invoke' &&
        call.callee === callee &&
        !call.place &&
        call.arguments.length === others.length + 1 &&
        call.arguments.every((value, at) =>
          at === 0 ? samePlace(value, place) : value.kind === others[at - 1],
        );
      return fits ? call : undefined;
    };

    const end = start + 1 + size.value;
    for (let index = start + 1; index < end; index++)
      if (!callAt(index, APPEND_CHAR, 'constant')) return undefined;
    const printing = callAt(end, PRINT_STRING);
    const rows = this.statements.slice(start + 1, end).map((statement) => rowOf([statement]));
    return {
      ...rows[0],
      shape: 'literal',
      inputs: [],
      rows: rows.map(({ constants }) => constants),
      statements: this.statements.slice(start, printing ? end + 1 : end),
      literal: { making, printing },
    };
  }

  /** The longest one, and of those the one with the shortest rows. */
  runAt(start: number): Found | undefined {
    let best: Found | undefined;
    for (let length = 1; length <= LONGEST_ROW; length++) {
      const isAhead = best && best.statements.length >= 2 * LONGEST_ROW;
      const run = isAhead ? undefined : this.runOf(start, length);
      if (run && run.statements.length > (best?.statements.length ?? 0)) best = run;
    }
    return best;
  }

  private runOf(start: number, length: number): Found | undefined {
    const { statements } = this;
    if (!this.looksAlike(start, length)) return undefined;
    const first = this.rowAt(start, length);
    if (!first) return undefined;
    const inputsOf = ({ inputs }: Row): string => inputs.map((input) => printExpression(input)).join();
    const rows = [first.constants];
    for (let at = start + length; at - start < MOST_STATEMENTS; at += length) {
      const row = this.rowAt(at, length);
      if (row?.shape !== first.shape || inputsOf(row) !== inputsOf(first)) break;
      rows.push(row.constants);
    }
    if (rows.length < 2) return undefined;
    const taken = statements.slice(start, start + length * rows.length);
    return { ...first, rows: isMasked(first) ? withSteadyMasks(rows) : rows, statements: taken };
  }

  /** A quick test that the first two rows may be alike. */
  private looksAlike(start: number, length: number): boolean {
    const kindOf = (statement?: Statement): string | undefined =>
      statement?.kind === 'invoke' ? statement.callee : statement?.kind;
    for (let index = start; index < start + length; index++)
      if (kindOf(this.statements.at(index)) !== kindOf(this.statements.at(index + length))) return false;
    return true;
  }

  /** What a row writes, nothing outside it may read. */
  private rowAt(start: number, length: number): Row | undefined {
    const statements = this.statements.slice(start, start + length);
    if (statements.length < length) return undefined;
    const readsLeft = new Map<number, number>();
    for (const statement of statements) {
      visitOperands(statement, (node) => {
        if (isVariable(node) && readsLeft.has(node.index))
          readsLeft.set(node.index, (readsLeft.get(node.index) ?? 0) - 1);
      });
      const target = targetOf(statement);
      if (!target) continue;
      if (!isVariable(target) || readsLeft.has(target.index)) return undefined;
      readsLeft.set(target.index, this.reads[target.index]);
    }
    return [...readsLeft.values()].every((left) => left === 0) ? rowOf(statements) : undefined;
  }
}

function isMasked({ shape }: Row): boolean {
  return shape === '[v0 + 0] = ([v0 + 0] & 0) | 0';
}

/** Where a store sets every bit, it may keep the same ones as the others do. */
function withSteadyMasks(rows: readonly (readonly number[])[]): number[][] {
  let kept = rows.find((row) => row.at(-1) !== -1)?.[KEPT_COLUMN] ?? 0;
  return rows.map((row) => row.with(KEPT_COLUMN, (kept = row.at(-1) === -1 ? kept : row[KEPT_COLUMN])));
}
