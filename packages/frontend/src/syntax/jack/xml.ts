// Project 10's two files: the tokens, and the tree in the names of the book's grammar.
import { unchain } from '@n2t/source';
import {
  type Binary,
  type Block,
  type Call,
  type ClassDeclaration,
  type Expression,
  type Statement,
  type Subroutine,
  unwind,
  type VariableDeclaration,
} from '../tree';
import type { Token } from './tokens';

const TAGS: Record<Token['type'], string> = {
  keyword: 'keyword',
  symbol: 'symbol',
  identifier: 'identifier',
  integer: 'integerConstant',
  string: 'stringConstant',
};
const ENTITIES: Readonly<Record<string, string>> = { '<': '&lt;', '>': '&gt;', '&': '&amp;', '"': '&quot;' };

function printToken({ type, text }: Token): string {
  return `<${TAGS[type]}> ${text.replace(/[<>&"]/g, (sign) => ENTITIES[sign])} </${TAGS[type]}>`;
}

export function printTokensXml(tokens: readonly Token[]): string {
  return ['<tokens>', ...tokens.map(printToken), '</tokens>', ''].join('\n');
}

/** There is none for a class that goes beyond the book's grammar. */
export function printTreeXml(declaration: ClassDeclaration, tokens: readonly Token[]): string | undefined {
  if (declaration.kind !== 'class' || declaration.parent || declaration.interfaces.length > 0)
    return undefined;
  const writer = new TreeWriter(tokens);
  const text = writer.class(declaration);
  return writer.isClassic ? text : undefined;
}

/** The tree says where each element opens and closes, and the tokens are copied in between. */
class TreeWriter {
  isClassic = true;
  private readonly lines: string[] = [];
  private depth = 0;
  private next = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  class({ variables, subroutines }: ClassDeclaration): string {
    this.element('class', () => {
      this.copy(3);
      for (const declaration of variables) this.variables('classVarDec', declaration);
      for (const subroutine of subroutines) this.subroutine(subroutine);
      this.copy(1);
    });
    return `${this.lines.join('\n')}\n`;
  }

  private variables(tag: string, { names }: VariableDeclaration): void {
    this.element(tag, () => this.copy(2 + 2 * names.length));
  }

  private subroutine({ parameters, locals, body }: Subroutine): void {
    this.element('subroutineDec', () => {
      this.copy(4);
      this.element('parameterList', () => this.copy(3 * parameters.length - 1));
      this.copy(1);
      this.element('subroutineBody', () => body && this.block(body, locals));
    });
  }

  private block({ statements }: Block, locals: readonly VariableDeclaration[] = []): void {
    this.copy(1);
    for (const declaration of locals) this.variables('varDec', declaration);
    this.element('statements', () => {
      for (const statement of statements)
        this.element(`${this.tokens[this.next].text}Statement`, () => this.statement(statement));
    });
    this.copy(1);
  }

  private statement(statement: Statement): void {
    this.copy(1);
    switch (statement.kind) {
      case 'evaluate': {
        const { expression } = statement;
        this.inside(expression.kind === 'assignment' ? expression.target : expression);
        if (expression.kind === 'assignment') {
          this.copy(1);
          this.expression(expression.value);
        }
        return this.copy(1);
      }
      case 'if':
        for (const { condition, body } of unchain(statement.arms)) {
          this.enclosed(condition);
          this.block(body);
        }
        if (!statement.otherwise) return;
        this.copy(1);
        return this.block(statement.otherwise);
      case 'while':
        this.enclosed(statement.condition);
        return this.block(statement.body);
      case 'return':
        if (statement.value) this.expression(statement.value);
        return this.copy(1);
      default:
    }
  }

  private expression(expression: Expression): void {
    const { first, operations } =
      expression.kind === 'binary'
        ? unwind<Expression, Binary>(expression)
        : { first: expression, operations: [] };
    this.element('expression', () => {
      this.term(first);
      for (const { right } of operations) {
        this.copy(1);
        this.term(right);
      }
    });
  }

  private term(term: Expression): void {
    this.element('term', () => this.inside(term));
  }

  private inside(term: Expression): void {
    this.isClassic &&= term.kind !== 'cast' && term.kind !== 'instanceof';
    if (term.kind === 'call') return this.call(term);
    if (term.kind === 'brackets') return this.enclosed(term.inner);
    this.copy(1);
    if (term.kind === 'element') this.enclosed(term.index);
    if (term.kind === 'unary') this.term(term.operand);
  }

  private call(call: Call): void {
    this.copy(call.receiver ? 4 : 2);
    this.element('expressionList', () =>
      call.arguments.forEach((argument, index) => {
        if (index > 0) this.copy(1);
        this.expression(argument);
      }),
    );
    this.copy(1);
  }

  private enclosed(expression: Expression): void {
    this.copy(1);
    this.expression(expression);
    this.copy(1);
  }

  private element(tag: string, writeContent: () => void): void {
    this.write(`<${tag}>`);
    this.depth++;
    writeContent();
    this.depth--;
    this.write(`</${tag}>`);
  }

  private copy(count: number): void {
    for (let copied = 0; copied < count; copied++) this.write(printToken(this.tokens[this.next++]));
  }

  private write(line: string): void {
    this.lines.push('  '.repeat(this.depth) + line);
  }
}
