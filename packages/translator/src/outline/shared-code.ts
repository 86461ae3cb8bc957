// Lays out the shared routines. One that ends as an earlier one does jumps into it.
import type { Instruction } from '@n2t/hack';
import { type CodeLine, CodeWriter } from '../code-writer';
import { returnTo } from '../protocol';
import type { Symbols } from '../symbols';
import { JUMP, type Pattern } from './patterns';
import type { Unit } from './units';

export interface Routine {
  readonly label: string;
  /** The lines that stand for the pattern's instructions, but for those of a stub's call. */
  readonly body: readonly CodeLine[];
}

/** Some lines, and the piece that runs after them. */
interface Piece {
  readonly lines: CodeLine[];
  readonly next: Piece | undefined;
  /** From here to the end. */
  readonly words: number;
  /** The pieces that lead to this one, by what they do. */
  readonly before: Map<string | number, Piece>;
  label?: string;
}

export class SharedCode {
  private readonly end: Piece = { lines: [], next: undefined, words: 0, before: new Map() };
  private readonly layout: Piece[] = [];

  constructor(private readonly symbols: Symbols) {}

  add({ kind, givesAddress }: Pattern, model: readonly Unit[]): Routine {
    const shortcut = kind === 'stub' ? model[model.length - 1].call?.shortcut : undefined;
    const steps = model
      .slice(0, shortcut ? -1 : undefined)
      .map(({ id, instructions }): [string | number, CodeLine[]] => [id, linesOf(instructions)]);
    const bodyLength = steps.reduce((sum, [, lines]) => sum + lines.length, 0);
    if (shortcut) steps.push([shortcut.label, new CodeWriter().goto(shortcut.label).lines]);
    if (kind === 'routine')
      steps.push([`return ${givesAddress}`, returnTo(new CodeWriter().write('@R15'), givesAddress).lines]);

    let [shared, own] = [this.end, steps.length];
    for (let piece; own > 0 && (piece = shared.before.get(steps[own - 1][0])); own--) shared = piece;
    // A jump to a jump saves nothing, but what leads to it can still be shared.
    const pieces: Piece[] = [];
    let next = shared;
    if (shared.words > 0) {
      const jump = shared.words > JUMP ? this.jumpTo(shared) : shared.lines.map((line) => ({ ...line }));
      pieces.push({ lines: jump, next: undefined, words: 0, before: new Map() });
    }
    for (const [key, lines] of steps.slice(0, own).reverse()) {
      const piece: Piece = { lines, next, words: lines.length + next.words, before: new Map() };
      next.before.set(key, piece);
      pieces.unshift((next = piece));
    }

    const label = this.symbols.numbered('$shared');
    const entry = new CodeWriter().label(label);
    if (kind !== 'tail') entry.at(shortcut?.returnSlot ?? 'R15').write('M=D');
    this.layout.push({ lines: entry.lines, next, words: 0, before: new Map() }, ...pieces);
    const body: CodeLine[] = [];
    for (let piece: Piece | undefined = next; piece; piece = piece.next) body.push(...piece.lines);
    return { label, body: body.slice(0, bodyLength) };
  }

  writeTo(code: CodeWriter): void {
    for (const { label, lines } of this.layout) {
      if (label) code.label(label);
      code.lines.push(...lines);
    }
  }

  private jumpTo(piece: Piece): CodeLine[] {
    return new CodeWriter().goto((piece.label ??= this.symbols.numbered('$rest'))).lines;
  }
}

function linesOf(instructions: readonly Instruction[]): CodeLine[] {
  return instructions.map((statement) => ({ statement, origin: undefined, cold: true }));
}
