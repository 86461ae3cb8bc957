// Turns a run of statements that differ only in their constants into a loop over a table in the ROM. Strings, sprites,
// arrays of constants and calls with constant arguments are all such runs. Runs of one shape share their loop.
import { callGraph } from '../analysis/call-graph';
import type { Block, Statement } from '../ir/ir';
import { type Module, nameOf } from '../ir/module';
import type { Origin } from '../ir/origin';
import { directCost } from './direct-cost';
import { encode, type Encoding } from './encoding';
import { loopFor } from './loop';
import { APPEND_CHAR, findRuns, type Run } from './runs';

/** In words: a call with its table; each input; a loop around its statements; and the reader of packed tables. */
const COST = { call: 8, input: 4, loop: 28, reader: 110 };
/** A run of this many rows may be worth a loop and a code of its own. */
const LONG_RUN = 100;

interface Plan {
  readonly runs: readonly Run[];
  readonly encoding: Encoding;
  readonly saving: number;
}

/** Cold runs are packed into as few bits as can be. Other string literals get a quicker table of whole words. */
export function tabulate(module: Module, isCold: (block: Block) => boolean): void {
  const isWanted = (block: Block, statement: Statement): boolean =>
    isCold(block) || (statement.kind === 'invoke' && statement.callee === APPEND_CHAR);
  const runs = [...module.procedures.values()].flatMap((procedure) => findRuns(procedure, isWanted));
  const mayReadTables = callersOf(module, new Set(runs.map(({ procedure }) => nameOf(procedure))));
  // There is one reader of packed tables, so nothing may start a table while another is open.
  const canPack = ({ block, model, literal }: Run): boolean =>
    isCold(block) &&
    ![...model, ...(literal ? [literal.making] : [])].some(
      (statement) => statement.kind === 'invoke' && mayReadTables.has(statement.callee),
    );

  const planAll = (chosen: readonly Run[], isPacked: boolean): Plan[] =>
    [...groupBy(chosen, ({ shape }) => shape)].flatMap((alike) => planShape(alike, isPacked));
  const packed = planAll(runs.filter(canPack), true);
  const plans =
    savingOf(packed) > COST.reader
      ? [
          ...packed,
          ...planAll(
            runs.filter((run) => !canPack(run)),
            false,
          ),
        ]
      : planAll(runs, false);
  carryOut(module, plans);
}

/** The procedures themselves, and all that may call them and carry on afterwards. */
function callersOf(module: Module, names: Set<string>): Set<string> {
  const { groups, callees } = callGraph(module);
  for (const group of groups) {
    const reaches = group.some(
      (name) => names.has(name) || [...(callees.get(name) ?? [])].some((callee) => names.has(callee)),
    );
    if (reaches) for (const name of group) names.add(name);
  }
  return names;
}

function groupBy(runs: readonly Run[], keyOf: (run: Run) => string): Iterable<Run[]> {
  const groups = new Map<string, Run[]>();
  for (const run of runs) if (!groups.get(keyOf(run))?.push(run)) groups.set(keyOf(run), [run]);
  return groups.values();
}

function planShape(runs: readonly Run[], isPacked: boolean): Plan[] {
  const together = plan(runs, isPacked);
  const isLong = ({ rows }: Run): boolean => rows.length >= LONG_RUN;
  if (runs.length === 1 || !runs.some(isLong)) return together;
  const parts = [...runs.filter(isLong).map((run) => [run]), runs.filter((run) => !isLong(run))];
  const apart = parts.flatMap((part) => plan(part, isPacked));
  return savingOf(apart) > savingOf(together) ? apart : together;
}

/** One loop for those of the runs that are better off with it, or none. */
function plan(runs: readonly Run[], isPacked: boolean, mayDropSome = true): Plan[] {
  const direct = runs.map(directCost);
  const callCost = COST.call + COST.input * (runs.at(0)?.inputs.length ?? 0);
  if (direct.reduce((sum, cost) => sum + Math.max(0, cost - callCost), 0) <= COST.loop) return [];
  const encoding = encode(runs, isPacked);
  const savings = direct.map((cost, index) => cost - callCost - encoding.tableCosts[index]);
  const paying = runs.filter((_, index) => savings[index] > 0);
  if (paying.length < runs.length && mayDropSome) return plan(paying, isPacked, false);
  const loopCost = COST.loop + encoding.readingCost + (2 * direct[0]) / runs[0].rows.length;
  const saving = savings.reduce((sum, each) => sum + each) - loopCost;
  return saving > 0 ? [{ runs, encoding, saving }] : [];
}

function savingOf(plans: readonly Plan[]): number {
  return plans.reduce((sum, { saving }) => sum + saving, 0);
}

function carryOut(module: Module, plans: readonly Plan[]): void {
  const replacements = new Map<Statement, Statement[]>();
  for (const { runs, encoding } of plans) {
    const callee = module.unusedName('$table');
    const { procedure, counter } = loopFor(callee, runs, encoding);
    module.add(procedure);
    runs.forEach(({ statements, inputs, literal }, index) => {
      const origins = statements.map(({ origin }) => origin);
      // The counter reaches 0 after the last row, which is when a literal is printed.
      const rolled = {
        statements: literal?.printing ? origins : [...origins, origins[origins.length - 1]],
        counter,
      };
      const origin: Origin = { ...origins[0], rolled };
      const values = [...inputs, encoding.tables[index]];
      for (const statement of statements) replacements.set(statement, []);
      replacements.set(statements[0], [
        { kind: 'invoke', callee, arguments: values, place: literal?.making.place, origin },
      ]);
    });
  }
  for (const block of new Set(plans.flatMap(({ runs }) => runs.map(({ block }) => block))))
    block.statements = block.statements.flatMap((statement) => replacements.get(statement) ?? statement);
}
