import { type Chain, type Report, type SourceFile, TokenParser, unchain } from '@n2t/source';
import { checkNesting, checkRightChains } from '../nesting-limit';
import type { ClassDeclaration, Name } from '../tree';
import grammar from './grammar.generated.js';
import type { Declaration, Member } from './nodes';
import { type Token, tokenise } from './tokens';

/** The file's classes, unless it has a mistake that hides its meaning. */
export function parseJava(file: SourceFile, report: Report): ClassDeclaration[] | undefined {
  const tokens = tokenise(file, report);
  const declarations = tokens && parseTokens(tokens, report).at(0);
  if (declarations?.length === 0) report.error(file.span(0, 0), 'this file has no class');
  for (const declaration of declarations ?? []) checkModifiers(declaration, report);
  return declarations;
}

/** Every parse: the grammar is unambiguous, so at most one. A missing `;` is supplied; any other mistake ends it. */
export function parseTokens(tokens: readonly Token[], report: Report): Declaration[][] {
  if (![checkNesting, checkRightChains, checkForGenerics].every((check) => check(tokens, report))) return [];
  const parser = new TokenParser<Chain<Declaration>>(grammar);
  const accepts = ({ type, value }: Token): boolean => parser.expects(value || type);
  for (const [index, token] of tokens.entries()) {
    if (accepts(token)) {
      parser.feed(token);
      continue;
    }
    const previous = tokens[index - 1];
    const feature = featureAt(tokens, index);
    if (feature) return report.error(token.span, `${feature} not supported`) ?? [];
    if (previous && parser.expects(';') && ![';', '{', '}'].includes(previous.text)) {
      const { file, start, end } = previous.span;
      if (token.span.start > file.endOfLine(start) || token.text === '}') {
        report.error(file.span(end, end), 'expected ; here');
        parser.feed({ type: 'literal', value: ';' });
      }
    }
    if (!accepts(token))
      return report.error(token.span, `expected ${describeExpected(parser)}, not ${token.text}`) ?? [];
    parser.feed(token);
  }
  const last = tokens.at(-1);
  if (last && parser.results.length === 0)
    report.error(last.span, `expected ${describeExpected(parser)} after this, but the file ends`);
  return last ? parser.results.map(unchain) : [[]];
}

function describeExpected(parser: TokenParser<unknown>): string {
  const expects = (terminal: string): boolean => parser.expects(terminal);
  if (expects('if')) return expects('}') ? 'a statement or }' : 'a statement';
  if (expects('class')) return 'a class or an interface';
  if (expects('void')) return 'a field or a method';
  const signs = (
    expects('?') || expects('productOperator') ? [':', ')', ']', ';'] : ['(', '{', ')', ']', ';']
  ).filter(expects);
  if (expects('?') && signs.length > 0) return signs.join(' or ');
  if (expects('constant')) return 'an expression';
  return expects('int') ? 'a type' : expects('identifier') ? 'a name' : signs.join(' or ') || '[';
}

/** What a token that does not fit would be in the rest of Java. */
function featureAt(tokens: readonly Token[], index: number): string | undefined {
  const [twoBefore, before, token, next] = [-2, -1, 0, 1].map((offset) => tokens[index + offset]?.text);
  if (token === 'class' || token === 'interface')
    return before === '.' ? 'class literals are' : 'nested classes are';
  if (token === '<') return 'generics are';
  if (token === '(' && before === 'this') return 'overloading (this(…)) is';
  if (token === ':')
    return tokens.slice(Math.max(0, index - 8), index).some(({ text }) => text === 'for')
      ? 'for-each loops are'
      : 'labels are';
  if (twoBefore === 'instanceof') return tokens[index].type === 'identifier' ? 'patterns are' : undefined;
  if (before === 'break' || before === 'continue')
    return tokens[index].type === 'identifier' && next === ';' ? 'labels are' : undefined;
  if (token === ']' && next === '{') return 'array initialisers are';
  if (token !== '{') return undefined;
  return before === '='
    ? 'array initialisers are'
    : ['static', ';', '{', '}'].includes(before)
      ? 'initialiser blocks are'
      : undefined;
}

/** `List<Item> items;` would otherwise parse, as two comparisons. */
function checkForGenerics(tokens: readonly Token[], report: Report): boolean {
  const isType = (token: Token | undefined): boolean =>
    token?.type === 'identifier' && /^[A-Z]/.test(token.text);
  const open = tokens.find(
    ({ text }, index) =>
      text === '<' &&
      isType(tokens[index - 1]) &&
      (tokens[index + 1]?.text === '>' ||
        (isType(tokens[index + 1]) && ['>', '<'].includes(tokens[index + 2]?.text))),
  );
  if (open) report.error(open.span, 'generics are not supported');
  return !open;
}

function checkModifiers({ modifiers, members, name, kind }: Declaration, report: Report): void {
  const check = (given: readonly Name[], allowed: readonly string[]): void =>
    given.forEach(({ text, span }, index) => {
      const isAccess = (word: string): boolean => word.startsWith('p');
      const clash = given
        .slice(0, index)
        .find((earlier) => earlier.text === text || (isAccess(earlier.text) && isAccess(text)));
      if (clash) report.error(span, `${text} cannot go with ${clash.text}`);
      else if (!allowed.includes(text)) report.error(span, `${text} is not allowed here`);
    });
  check(modifiers, ['public']);
  if (modifiers.length > 0 && name.span.file.stem !== name.text.normalize()) {
    report.error(name.span, `public ${kind} ${name.text} is in a file named ${name.span.file.name}`, {
      help: `rename the file to ${name.text}.java`,
    });
  }
  for (const member of members)
    check(
      member.modifiers,
      kind === 'interface' ? allowedInInterface(member, report) : allowedInClass(member, report),
    );
}

function allowedInClass(member: Member, report: Report): string[] {
  const access = ['public', 'protected', 'private'];
  if ('storage' in member) return [...access, 'static'];
  if (!member.body) report.error(member.name.span, `${member.name.text} needs a body`);
  return member.kind === 'constructor' ? access : [...access, 'static', '@Override'];
}

function allowedInInterface(member: Member, report: Report): string[] {
  if ('storage' in member) report.error(member.names[0].span, 'constants in an interface are not supported');
  else if (member.body)
    report.error(member.name.span, 'methods with a body in an interface are not supported');
  return 'storage' in member || member.body ? ['public', 'static', 'private'] : ['public', '@Override'];
}
