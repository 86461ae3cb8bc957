import type { Binary, Block, Expression, Place, Procedure, Statement, Table, Terminator } from './ir';

const SIGNS: Record<Binary['operator'], string> = {
  add: '+',
  sub: '-',
  and: '&',
  or: '|',
  eq: '==',
  gt: '>',
  lt: '<',
  shl: '<<',
};

export function printExpression(expression: Expression, nested = false): string {
  switch (expression.kind) {
    case 'constant':
      return String(expression.value);
    case 'place':
      return printPlace(expression);
    case 'load':
      return `[${printExpression(expression.address)}]`;
    case 'table':
      return printTable(expression);
    case 'pop':
      return 'pop()';
    case 'unary':
      return (expression.operator === 'neg' ? '-' : '~') + printExpression(expression.operand, true);
    case 'binary': {
      const text = `${printExpression(expression.left, true)} ${SIGNS[expression.operator]} ${printExpression(expression.right, true)}`;
      return nested ? `(${text})` : text;
    }
  }
}

function printPlace({ segment, index, base }: Place): string {
  if (segment === 'pointer') return index === 0 ? 'THIS' : 'THAT';
  if (segment === 'variable') return `v${index}`;
  if (segment === 'heap') return `[${base ? `${printPlace(base)} + ` : ''}${index}]`;
  return `${segment === 'static' || segment === 'slot' ? 'RAM' : segment}[${index}]`;
}

function printTable({ values, widths }: Table): string {
  if (widths) return `table(${widths.reduce((sum, width) => sum + width, 0)} bits)`;
  return `table(${values.join(', ')})`;
}

function printList(expressions: readonly Expression[]): string {
  return expressions.map((expression) => printExpression(expression)).join(', ');
}

export function printStatement(statement: Statement): string {
  switch (statement.kind) {
    case 'assign':
      return `${printExpression(statement.place)} = ${printExpression(statement.value)}`;
    case 'store':
      return `[${printExpression(statement.address)}] = ${printExpression(statement.value)}`;
    case 'invoke':
      return `${statement.place ? `${printPlace(statement.place)} = ` : ''}${statement.callee}(${printList(statement.arguments)})`;
    case 'fetch':
      return `${printPlace(statement.place)} = ${statement.packed ? `bits(${statement.packed.width})` : `fetch(${printExpression(statement.cursor)})`}`;
    case 'push':
      return `push(${printExpression(statement.value)})`;
    case 'call': {
      const pushes = printList(statement.pushes);
      return `${pushes && `push(${pushes}); `}${statement.callee}/${statement.argumentCount}`;
    }
  }
}

export function printTerminator(terminator: Terminator, nameOf: (block: Block) => string): string {
  switch (terminator.kind) {
    case 'goto':
      return `to ${nameOf(terminator.target)}`;
    case 'branch':
      return `if (${printExpression(terminator.condition)}) ${nameOf(terminator.ifTrue)} else ${nameOf(terminator.ifFalse)}`;
    case 'return':
      return `return(${terminator.value ? printExpression(terminator.value) : ''})`;
    case 'switch':
      return `switch (${printExpression(terminator.value)}) from ${terminator.first}: ${terminator.targets.map(nameOf).join(' ')}`;
    case 'halt':
    case 'unreachable':
    case 'fault':
      return terminator.kind;
  }
}

export function printProcedure({ blocks }: Procedure): string {
  const labels = new Set<string | undefined>([undefined]);
  // Inlining can bring in a label twice.
  const names = new Map(
    blocks.map((block, index) => [
      block,
      labels.size < labels.add(block.label).size ? block.label : `b${index}`,
    ]),
  );
  const nameOf = (block: Block): string => names.get(block) ?? '?';
  return blocks
    .flatMap((block) => [
      `${nameOf(block)}:`,
      ...block.statements.map((statement) => `  ${printStatement(statement)}`),
      `  ${printTerminator(block.terminator, nameOf)}`,
    ])
    .join('\n');
}

export function printProcedures(procedures: Iterable<Procedure>): string {
  return Array.from(
    procedures,
    (procedure) =>
      `function ${procedure.name ?? ''}(${printList(procedure.parameters)})\n${printProcedure(procedure)}\n`,
  ).join('\n');
}
