// Visiting and rewriting the expressions of statements. What a rewrite leaves alone keeps its identity.
import {
  binary,
  type Block,
  type Expression,
  type Place,
  type Procedure,
  type Statement,
  type Terminator,
  unary,
} from './ir';

export type Rewriter = (expression: Expression) => Expression;

/** Applies `change` to each node, operands first. */
export function rewrite(node: Expression, change: Rewriter): Expression {
  if (node.kind === 'binary') {
    const left = rewrite(node.left, change);
    const right = rewrite(node.right, change);
    return change(left === node.left && right === node.right ? node : binary(node.operator, left, right));
  }
  if (node.kind === 'unary') {
    const operand = rewrite(node.operand, change);
    return change(operand === node.operand ? node : unary(node.operator, operand));
  }
  if (node.kind !== 'load') return change(node);
  const address = rewrite(node.address, change);
  return change(address === node.address ? node : { kind: 'load', address, origin: node.origin });
}

/** Applies `change` to the operands of one node. */
export function mapChildren(node: Expression, change: Rewriter): Expression {
  if (node.kind === 'binary') return binary(node.operator, change(node.left), change(node.right));
  if (node.kind === 'unary') return unary(node.operator, change(node.operand));
  return node.kind === 'load' ? { ...node, address: change(node.address) } : node;
}

export function visit(node: Expression, see: (node: Expression) => void): void {
  see(node);
  if (node.kind === 'binary') {
    visit(node.left, see);
    visit(node.right, see);
  } else if (node.kind === 'unary') {
    visit(node.operand, see);
  } else if (node.kind === 'load') {
    visit(node.address, see);
  }
}

export function contains(expression: Expression, test: (node: Expression) => boolean): boolean {
  let found = false;
  visit(expression, (node) => (found ||= test(node)));
  return found;
}

export function countNodes(expression: Expression): number {
  let count = 0;
  visit(expression, () => count++);
  return count;
}

/** Visits every node that a statement or a terminator reads. */
export function visitOperands(step: Statement | Terminator, see: (node: Expression) => void): void {
  switch (step.kind) {
    case 'store':
      visit(step.address, see);
      return visit(step.value, see);
    case 'assign':
    case 'push':
    case 'switch':
    case 'return':
      return step.value && visit(step.value, see);
    case 'call':
      return step.pushes.forEach((value) => visit(value, see));
    case 'invoke':
      return step.arguments.forEach((value) => visit(value, see));
    case 'fetch':
      return visit(step.cursor, see);
    case 'branch':
      return visit(step.condition, see);
    default:
  }
}

/** The whole expressions that a statement or a terminator reads. */
export function operandsOf(step: Statement | Terminator): readonly Expression[] {
  switch (step.kind) {
    case 'store':
      return [step.address, step.value];
    case 'assign':
    case 'push':
    case 'switch':
    case 'return':
      return step.value ? [step.value] : [];
    case 'call':
      return step.pushes;
    case 'invoke':
      return step.arguments;
    case 'fetch':
      return [step.cursor];
    case 'branch':
      return [step.condition];
    default:
      return [];
  }
}

export function visitProcedure({ blocks }: Procedure, see: (node: Expression) => void): void {
  for (const block of blocks) visitBlock(block, see);
}

export function visitBlock({ statements, terminator }: Block, see: (node: Expression) => void): void {
  for (let index = 0; index < statements.length; index++) visitOperands(statements[index], see);
  visitOperands(terminator, see);
}

/** The place that a statement writes. */
export function targetOf(statement: Statement): Place | undefined {
  return statement.kind === 'assign' || statement.kind === 'invoke' || statement.kind === 'fetch'
    ? statement.place
    : undefined;
}

/** Changes what a statement reads, and then the place that it writes. */
export function mapOperands(
  statement: Statement,
  change: Rewriter,
  changeTarget?: (place: Place) => Place,
): Statement {
  const { origin } = statement;
  switch (statement.kind) {
    case 'assign': {
      const value = change(statement.value);
      const place = changeTarget?.(statement.place) ?? statement.place;
      return value === statement.value && place === statement.place
        ? statement
        : { kind: 'assign', place, value, origin };
    }
    case 'store':
      return { kind: 'store', address: change(statement.address), value: change(statement.value), origin };
    case 'invoke': {
      const values = statement.arguments.map(change);
      const place = statement.place && (changeTarget?.(statement.place) ?? statement.place);
      return { kind: 'invoke', callee: statement.callee, arguments: values, place, origin };
    }
    case 'fetch':
      return {
        ...statement,
        cursor: change(statement.cursor),
        place: changeTarget?.(statement.place) ?? statement.place,
      };
    case 'push':
      return { kind: 'push', value: change(statement.value), origin };
    case 'call':
      return { ...statement, pushes: statement.pushes.map(change) };
  }
}

export function mapTerminator(terminator: Terminator, change: Rewriter): Terminator {
  const { origin } = terminator;
  if (terminator.kind === 'branch')
    return {
      kind: 'branch',
      condition: change(terminator.condition),
      ifTrue: terminator.ifTrue,
      ifFalse: terminator.ifFalse,
      origin,
    };
  if (terminator.kind === 'switch') return { ...terminator, value: change(terminator.value) };
  return terminator.kind === 'return' && terminator.value
    ? { kind: 'return', value: change(terminator.value), origin }
    : terminator;
}

export function mapTargets(terminator: Terminator, change: (block: Block) => Block): Terminator {
  const { origin } = terminator;
  if (terminator.kind === 'goto') return { kind: 'goto', target: change(terminator.target), origin };
  if (terminator.kind === 'switch')
    return { ...terminator, targets: terminator.targets.map((target) => change(target)) };
  if (terminator.kind !== 'branch') return terminator;
  return {
    kind: 'branch',
    condition: terminator.condition,
    ifTrue: change(terminator.ifTrue),
    ifFalse: change(terminator.ifFalse),
    origin,
  };
}

/** Changes each whole expression that a block reads. */
export function mapBlock(
  block: Block,
  change: (operand: Expression, step: Statement | Terminator) => Expression,
): void {
  const { statements, terminator } = block;
  block.statements = statements.map((statement) =>
    mapOperands(statement, (operand) => change(operand, statement)),
  );
  block.terminator = mapTerminator(terminator, (operand) => change(operand, terminator));
}

/** Rewrites each node that a block reads, and each place that it writes, in the order that they run. */
export function rewriteBlock(
  block: Block,
  changeNode: Rewriter,
  changeTarget?: (place: Place) => Place,
): void {
  const change: Rewriter = (expression) => rewrite(expression, changeNode);
  block.statements = block.statements.map((statement) => mapOperands(statement, change, changeTarget));
  block.terminator = mapTerminator(block.terminator, change);
}

/** A rough measure of code: its nodes, with a few more for each call. */
export function sizeOfBlocks(blocks: readonly Block[]): number {
  let size = 0;
  for (const block of blocks) {
    visitBlock(block, () => size++);
    size++;
    for (const statement of block.statements)
      size += statement.kind === 'invoke' ? 2 + statement.arguments.length : 1;
  }
  return size;
}
