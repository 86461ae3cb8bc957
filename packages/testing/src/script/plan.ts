import { asWord } from '@n2t/runner';
import { didYouMean, type Report, type Span } from '@n2t/source';
import { type ColumnFormat, parseColumn } from './columns';
import { type OwnCommand, parseIndexed, type Simulator, type Variable } from './simulator';
import type { Script, ScriptStatement, ScriptWord } from './syntax';

export interface Column extends ColumnFormat {
  readonly variable: Variable;
}

/** A statement with its words checked and looked up. */
export type Action = { readonly span: Span } & (
  | { readonly kind: 'load'; readonly name: string | undefined }
  | { readonly kind: 'output-file' | 'compare-to'; readonly name: string }
  | { readonly kind: 'output-list'; readonly columns: readonly Column[] }
  | { readonly kind: 'set'; readonly variable: Variable; readonly value: number }
  | { readonly kind: 'step'; readonly count: number }
  | { readonly kind: 'repeat'; readonly count: number; readonly body: readonly Action[] }
  | { readonly kind: 'while'; readonly holds: () => boolean; readonly body: readonly Action[] }
  | { readonly kind: 'own'; readonly name: string; readonly perform: () => void }
  /** A loop that waits for a person to hold down a key. */
  | {
      readonly kind: 'awaitKey';
      readonly code: number;
      readonly variable: Variable & { readonly name: string };
      readonly body: readonly Action[];
    }
  | { readonly kind: 'output' | 'resetRam' | 'stop' }
);

/** The fewest and the most words after each command. Those with no `Action` matter only in a window. */
const ARITY: ReadonlyMap<string, readonly [number, number]> = new Map([
  ['load', [0, 1]],
  ['output-file', [1, 1]],
  ['compare-to', [1, 1]],
  ['output-list', [1, Infinity]],
  ['output', [0, 0]],
  ['set', [2, 2]],
  ['resetRam', [0, 0]],
  ['echo', [1, 1]],
  ['clear-echo', [0, 0]],
  ['breakpoint', [2, 2]],
  ['clear-breakpoints', [0, 0]],
]);

const RELATIONS: Readonly<Record<string, (x: number | string, y: number | string) => boolean>> = {
  '=': (x, y) => x === y,
  '<>': (x, y) => x !== y,
  '<': (x, y) => x < y,
  '>': (x, y) => x > y,
  '<=': (x, y) => x <= y,
  '>=': (x, y) => x >= y,
};

/** Checks a whole script against its simulator, so that every mistake is reported before anything runs. */
export class Planner {
  /** What the script is telling its user. */
  private echoed = '';

  constructor(
    private readonly simulator: Simulator,
    private readonly report: Report,
  ) {}

  plan(script: Script): Action[] {
    return script.flatMap((statement) => this.statement(statement) ?? []);
  }

  private statement(statement: ScriptStatement): Action | undefined {
    if (statement.kind === 'command') return this.command(statement.words);
    const { span } = statement.keyword;
    if (statement.kind === 'stop') return { kind: 'stop', span };
    if (statement.body.length === 0) this.report.error(span, 'this loop is empty');
    const body = this.plan(statement.body);

    if (statement.kind === 'while') {
      const [left, right] = [this.operand(statement.left), this.operand(statement.right)];
      const relation = RELATIONS[statement.relation.text];
      const code = parseLiteral(statement.right.text);
      const asksForKey =
        this.simulator.holdKey && /\b(key|hold)/i.test(this.echoed) && statement.relation.text === '<>';
      if (left && asksForKey && code !== undefined)
        return { kind: 'awaitKey', code, variable: { ...left, name: statement.left.text }, body, span };
      return left && right && { kind: 'while', holds: () => relation(left.get(), right.get()), body, span };
    }
    const count = statement.count ? Number(statement.count.text) : Infinity;
    if (statement.count && !(/^\d+$/.test(statement.count.text) && count > 0)) {
      return this.report.error(
        statement.count.span,
        `expected a number of times, 1 or more, not ${statement.count.text}`,
      );
    }
    // Steps with nothing between them are one run, which is what lets the JIT take over.
    const isCycle = body.map((action) => action.kind === 'own' && action.name).join() === 'tick,tock';
    const steps = isCycle
      ? 1
      : body.reduce((sum, action) => sum + (action.kind === 'step' ? action.count : NaN), 0);
    return steps > 0 ? { kind: 'step', count: count * steps, span } : { kind: 'repeat', count, body, span };
  }

  private command(words: readonly ScriptWord[]): Action | undefined {
    if (!this.checkShape(words)) return undefined;
    const [{ text, span: start }, ...operands] = words;
    const span = start.file.span(start.start, words[words.length - 1].span.end);
    const own = this.simulator.commands?.get(text);
    if (own)
      return {
        kind: 'own',
        name: text,
        perform: () =>
          own.perform(
            operands.map((word) => word.text),
            span,
          ),
        span,
      };
    switch (text) {
      case 'echo':
      case 'clear-echo':
        this.echoed = operands.at(0)?.text ?? '';
        return undefined;
      case this.simulator.stepCommand:
        return { kind: 'step', count: 1, span };
      case 'load':
        return { kind: text, name: operands.at(0)?.text, span };
      case 'output-file':
      case 'compare-to':
        return { kind: text, name: operands[0].text, span };
      case 'output-list':
        return { kind: text, columns: operands.flatMap((word) => this.column(word) ?? []), span };
      case 'output':
      case 'resetRam':
        return { kind: text, span };
      case 'set':
        return this.set(operands[0], operands[1], span);
      default:
        return undefined;
    }
  }

  private checkShape([{ text, span }, ...operands]: readonly ScriptWord[]): boolean {
    const { stepCommand, commands = new Map<string, OwnCommand>() } = this.simulator;
    const exactly = text === stepCommand ? 0 : commands.get(text)?.operands;
    const arity = exactly === undefined ? ARITY.get(text) : [exactly, exactly];
    if (!arity) {
      const stepsElsewhere = ['ticktock', 'vmstep', 'tick', 'tock'].includes(text);
      const help = stepsElsewhere
        ? `this kind of program is stepped with ${stepCommand}`
        : didYouMean(text, [stepCommand, 'repeat', 'while', ...ARITY.keys(), ...commands.keys()]);
      this.report.error(span, `unknown command ${text}`, { help });
    } else if (operands.length < arity[0]) {
      this.report.error(
        span,
        `${text} needs ${arity[0] === 2 && exactly === undefined ? 'a variable and a value' : 'something after it'}`,
      );
    } else if (operands.length > arity[1]) {
      const { file, end } = operands[arity[1] - 1]?.span ?? span;
      this.report.error(file.span(end, end), `expected , or ; before ${operands[arity[1]].text}`);
    } else return true;
    return false;
  }

  private column({ text, span }: ScriptWord): Column | undefined {
    const format = parseColumn(text);
    if (!format)
      return this.report.error(span, `cannot read the format of ${text}`, {
        help: 'write one such as RAM[0]%D2.6.2, with D, X, B or S',
      });
    const variable = this.variable({ text: format.name, span });
    const width = (format.name === text && this.simulator.widthOf?.(text)) || format.width;
    return variable && { ...format, width, variable };
  }

  private set(name: ScriptWord, literal: ScriptWord, span: Span): Action | undefined {
    const variable = this.variable(name);
    const value = parseLiteral(literal.text);
    if (variable && !variable.set) this.report.error(name.span, `${name.text} cannot be set`);
    if (value === undefined)
      return this.report.error(
        literal.span,
        `expected a 16-bit value such as -5, %XFF or %B101, not ${literal.text}`,
      );
    return variable && { kind: 'set', variable, value, span };
  }

  /** A word that is neither a number nor a variable is text, for comparing with `currentFunction`. */
  private operand(word: ScriptWord): Variable | undefined {
    const value = parseLiteral(word.text);
    if (value !== undefined) return { get: () => value };
    const isText =
      this.simulator.variable('currentFunction') &&
      !this.simulator.variable(word.text) &&
      /^[^[]*\./.test(word.text);
    return isText ? { get: () => word.text } : this.variable(word);
  }

  private variable({ text, span }: ScriptWord): Variable | undefined {
    const variable = this.simulator.variable(text, span);
    if (variable) return variable;
    const advice = this.simulator.adviceOn?.(text);
    if (advice !== undefined)
      return this.report.error(span, `the script cannot reach ${text}`, { help: advice });
    const { variableNames } = this.simulator;
    const indexed = parseIndexed(text);
    if (indexed && variableNames.includes(`${indexed.name}[0]`))
      return this.report.error(span, `${text} is out of range`);
    const candidates = variableNames.map((name) => name.replace('[0]', `[${indexed?.index ?? 0}]`));
    return this.report.error(span, `unknown variable ${text}`, {
      help: ARITY.has(text)
        ? 'a , or ; is missing before it'
        : (didYouMean(text, candidates) ??
          `the variables are ${variableNames.join(', ').replaceAll('[0]', '[i]')}`),
    });
  }
}

function parseLiteral(text: string): number | undefined {
  if (/^%X[\da-f]+$/i.test(text)) return asWord(parseInt(text.slice(2), 16));
  if (/^%B[01]+$/.test(text)) return asWord(parseInt(text.slice(2), 2));
  return /^(%D)?[+-]?\d+$/.test(text) ? asWord(Number(text.replace('%D', ''))) : undefined;
}
