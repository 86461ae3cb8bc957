import type { Binary, Block, Expression, Procedure, Statement, Terminator } from './ir';

const SIGNS: Record<Binary['operator'], string> = {
  add: '+',
  sub: '-',
  and: '&',
  or: '|',
  eq: '==',
  gt: '>',
  lt: '<',
};

export function printExpression(expression: Expression, nested = false): string {
  switch (expression.kind) {
    case 'constant':
      return String(expression.value);
    case 'place':
      if (expression.segment === 'pointer') return expression.index === 0 ? 'THIS' : 'THAT';
      return `${expression.segment === 'static' ? 'RAM' : expression.segment}[${expression.index}]`;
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

export function printStatement(statement: Statement): string {
  switch (statement.kind) {
    case 'assign':
      return `${printExpression(statement.place)} = ${printExpression(statement.value)}`;
    case 'push':
      return `push(${printExpression(statement.value)})`;
    case 'call': {
      const pushes = statement.pushes.map((value) => printExpression(value)).join(', ');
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
      return `return(${printExpression(terminator.value)})`;
    case 'halt':
    case 'fault':
      return terminator.kind;
  }
}

export function printProcedure({ blocks }: Procedure): string {
  const names = new Map(blocks.map((block, index) => [block, block.label ?? `b${index}`]));
  const nameOf = (block: Block): string => names.get(block) ?? '?';
  return blocks
    .flatMap((block) => [
      `${nameOf(block)}:`,
      ...block.statements.map((statement) => `  ${printStatement(statement)}`),
      `  ${printTerminator(block.terminator, nameOf)}`,
    ])
    .join('\n');
}
