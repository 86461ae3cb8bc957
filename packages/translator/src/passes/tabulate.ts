// Turns a run of statements that differ only in their constants into a loop over a table in the ROM. Strings, sprites,
// arrays of constants and calls with constant arguments are all such runs. Runs of one shape share their loop.
import {
  assign,
  binary,
  type Block,
  constant,
  type Expression,
  isVariable,
  newVariable,
  type Place,
  type Procedure,
  type Statement,
} from '../ir/ir';
import type { Module } from '../ir/module';
import type { Origin } from '../ir/origin';
import { printStatement } from '../ir/print';
import { mapOperands, rewrite, visitOperands } from '../ir/walk';
import { type Column, columnsOf, directCost, entryCost, splitAtProgressions } from './table-columns';

const SHORTEST_RUN = 3;
/** The loop counts in one word. */
const LONGEST_RUN = 32767;
/** In words: a call and its count; each further argument; the loop; and each read from its table. */
const COST = { call: 12, argument: 4, loop: 18, fetch: 14 };

interface Run {
  readonly statements: readonly Statement[];
  readonly columns: readonly Column[];
  readonly variables: readonly Place[];
  readonly saving: number;
}

export function tabulate(module: Module, mayTabulate: (block: Block, statement: Statement) => boolean): void {
  const shapes = new Map<string, Run[]>();
  const blocks = [...module.procedures.values()].flatMap((procedure) => procedure.blocks);
  for (const block of blocks) {
    for (const statements of runsIn(block)
      .filter(([first]) => mayTabulate(block, first))
      .flatMap(splitAtProgressions)) {
      const run = describeRun(statements);
      if (statements.length < SHORTEST_RUN || run.saving <= 0) continue;
      const shape = shapeOf(run);
      if (!shapes.get(shape)?.push(run)) shapes.set(shape, [run]);
    }
  }

  const replacements = new Map<Statement, Statement | undefined>();
  for (const runs of shapes.values()) {
    const [{ statements, columns }] = runs;
    const loopCost = COST.loop + directCost(statements[0]) + COST.fetch * columns.filter(isTabled).length;
    if (runs.reduce((sum, { saving }) => sum + saving, 0) <= loopCost) continue;
    const name = module.unusedName('$table');
    module.add(loopFor(name, runs[0]));
    for (const run of runs)
      run.statements.forEach((statement, index) =>
        replacements.set(statement, index === 0 ? callFor(name, run) : undefined),
      );
  }
  for (const block of blocks)
    block.statements = block.statements.flatMap((statement) =>
      replacements.has(statement) ? (replacements.get(statement) ?? []) : statement,
    );
}

function runsIn({ statements }: Block): Statement[][] {
  const runs: Statement[][] = [];
  let previous: string | undefined;
  for (const statement of statements) {
    let fits = statement.kind === 'store' || (statement.kind === 'invoke' && !statement.place);
    if (fits)
      visitOperands(
        statement,
        (node) => (fits &&= node.kind !== 'table' && !(node.kind === 'binary' && node.operator === 'shl')),
      );
    const pattern = fits
      ? printStatement(mapNodes(statement, (node) => (node.kind === 'constant' ? constant(0) : node)))
      : undefined;
    if (pattern !== undefined && pattern === previous && runs[runs.length - 1].length < LONGEST_RUN)
      runs[runs.length - 1].push(statement);
    else if (pattern !== undefined) runs.push([statement]);
    previous = pattern;
  }
  return runs.filter(({ length }) => length >= SHORTEST_RUN);
}

function describeRun(statements: readonly Statement[]): Run {
  const columns = columnsOf(statements);
  const variables = new Map<number, Place>();
  visitOperands(statements[0], (node) => isVariable(node) && variables.set(node.index, node));
  const argumentCount = variables.size + columns.filter(({ kind }) => kind === 'steps').length;
  const cost = COST.call + COST.argument * argumentCount + entryCost(tableOf(columns));
  return {
    statements,
    columns,
    variables: [...variables.values()],
    saving: statements.reduce((sum, each) => sum + directCost(each), 0) - cost,
  };
}

function isTabled(column: Column): column is Extract<Column, { entries: unknown }> {
  return 'entries' in column;
}

function tableOf(columns: readonly Column[]): number[] {
  const tabled = columns.filter(isTabled);
  return tabled.at(0)?.entries.flatMap((_, row) => tabled.map(({ entries }) => entries[row])) ?? [];
}

function shapeOf(run: Run): string {
  return loopFor('', run).blocks[1].statements.map(printStatement).join();
}

function callFor(callee: string, { statements, columns, variables }: Run): Statement {
  const starts = columns.flatMap((column) => (column.kind === 'steps' ? [constant(column.start)] : []));
  const table: Expression[] = columns.some(isTabled) ? [{ kind: 'table', values: tableOf(columns) }] : [];
  const origin: Origin = {
    ...statements[0].origin,
    rolled: { statements: statements.map((statement) => statement.origin), counter: variables.length },
  };
  return {
    kind: 'invoke',
    callee,
    arguments: [...variables, constant(statements.length), ...table, ...starts],
    place: undefined,
    origin,
  };
}

/** Its parameters are in the order of `callFor`'s arguments. */
function loopFor(name: string, { statements: [model], columns, variables }: Run): Procedure {
  const { origin } = model;
  const procedure: Procedure = { name, localCount: 0, parameters: [], variableCount: 0, blocks: [], origin };
  const parameter = (): Place => procedure.parameters[procedure.parameters.push(newVariable(procedure)) - 1];
  const add = (place: Place, amount: Expression): Statement =>
    assign(place, binary('add', place, amount), origin);
  const passed = new Map(variables.map(({ index }) => [index, parameter()]));
  const count = parameter();
  const cursor = columns.some(isTabled) ? parameter() : count;

  const [start, before, after]: Statement[][] = [[], [], []];
  const values: Expression[] = [];
  for (const column of columns) {
    if (column.kind === 'fixed' || column.kind === 'repeat') {
      values.push(column.kind === 'fixed' ? constant(column.value) : values[column.column]);
      continue;
    }
    const value = column.kind === 'steps' ? parameter() : newVariable(procedure);
    values.push(value);
    if (column.kind === 'steps') after.push(add(value, constant(column.step)));
    else if (column.kind === 'listed') before.push({ kind: 'fetch', place: value, cursor, origin });
    else {
      const difference = newVariable(procedure);
      start.push(assign(value, constant(0), origin));
      before.push({ kind: 'fetch', place: difference, cursor, origin }, add(value, difference));
    }
  }
  let next = 0;
  const body = mapNodes(model, (node) => {
    if (node.kind === 'constant') return values[next++];
    return node.kind === 'place'
      ? (isVariable(node) && passed.get(node.index)) || { ...node, range: undefined }
      : node;
  });

  const end: Block = {
    label: undefined,
    statements: [],
    terminator: { kind: 'return', value: undefined, origin },
  };
  const loop: Block = { ...end, statements: [...before, body, ...after, add(count, constant(-1))] };
  loop.terminator = { kind: 'branch', condition: count, ifTrue: loop, ifFalse: end, origin };
  procedure.blocks = [
    { label: undefined, statements: start, terminator: { kind: 'goto', target: loop, origin } },
    loop,
    end,
  ];
  return procedure;
}

function mapNodes(statement: Statement, change: (node: Expression) => Expression): Statement {
  return mapOperands(statement, (expression) => rewrite(expression, change));
}
