// The procedure that reads a table, and does a row's statements for each of its rows.
import {
  assign,
  binary,
  type Block,
  constant,
  type Expression,
  type Fetch,
  newVariable,
  type Place,
  type Procedure,
  type Statement,
  unary,
  variable,
  type Width,
} from '../ir/ir';
import { ProcedureBuilder } from '../ir/builder';
import { mapOperands, rewrite } from '../ir/walk';
import { foldBinary, foldNode } from '../passes/fold';
import type { Case } from './column-code';
import type { Encoding } from './encoding';
import { mapConstants } from './rows';
import type { Run } from './runs';

export interface Loop {
  /** Its parameters are the run's inputs, and then the table. */
  readonly procedure: Procedure;
  /** The variable that says how many statements come after the present one, with one more that may print a literal. */
  readonly counter: number;
}

export function loopFor(name: string, runs: readonly Run[], encoding: Encoding): Loop {
  const [{ model, inputs, literal }] = runs;
  const { origin } = model[0];
  const builder = new ProcedureBuilder(name, origin);
  const { procedure } = builder;
  // The model's own variables come first.
  procedure.variableCount = inputs.length + model.length + 1;
  const [cursor, count] = [newVariable(procedure), newVariable(procedure)];
  procedure.parameters = [...inputs.map((_, index) => variable(index)), cursor];
  const columns = encoding.columns.map(() => newVariable(procedure));

  const read = (width: Width, place = newVariable(procedure)): Place => {
    const packed: Fetch['packed'] = encoding.isPacked ? { width, opens: place === count } : undefined;
    builder.add({ kind: 'fetch', place, cursor, packed, origin });
    return place;
  };
  const readFlag = (): Expression =>
    encoding.isPacked ? binary('lt', read('sign'), constant(0)) : binary('gt', read(1), constant(0));
  const valueOf = ({ from, bias, width, shift }: Case): Expression => {
    const field = foldBinary('shl', width > 0 ? read(width) : constant(0), constant(shift));
    const offset = foldBinary('add', field, constant(bias));
    return from === undefined ? offset : foldBinary('add', columns[from], offset);
  };
  const readColumn = (cases: readonly Case[], column: number): void => {
    const done = builder.block();
    cases.forEach((each, index) => {
      const next = index < cases.length - 1 ? builder.block() : done;
      if (next !== done) builder.leaveIf(unary('not', readFlag()), next);
      if (each.from !== column || each.width > 0 || each.bias !== 0)
        builder.assign(columns[column], valueOf(each));
      builder.goto(done).start(next);
    });
  };
  const countDown = (): Statement => assign(count, binary('add', count, constant(-1)), origin);

  read(encoding.countWidth, count);
  const text = variable(0);
  if (literal)
    builder.add({ ...literal.making, arguments: [binary('add', count, constant(-1))], place: text });
  encoding.columns.forEach((_, column) => {
    const isCountedFrom = encoding.columns
      .slice(0, column + 1)
      .some((cases) => cases.some(({ from }) => from === column));
    if (isCountedFrom) builder.assign(columns[column], constant(0));
  });

  const [top, end]: Block[] = [builder.block(), builder.block()];
  builder.start(top).add(countDown());
  builder.leaveIf(binary('eq', count, constant(0)), end);
  encoding.columns.forEach(readColumn);
  let next = 0;
  const body = mapConstants(model, () => {
    const source = encoding.sources[next++];
    return source.kind === 'fixed' ? constant(source.value) : columns[source.column];
  });
  body.forEach((statement, index) => {
    if (index > 0) builder.add(countDown());
    builder.add(mapOperands(statement, (operand) => rewrite(operand, foldNode)));
  });
  builder.goto(top).start(end);

  const printing = runs.find((run) => run.literal?.printing)?.literal?.printing;
  if (printing) builder.when(readFlag(), () => builder.add({ ...printing, arguments: [text] }));
  builder.return(literal && text);
  return { procedure, counter: count.index };
}
