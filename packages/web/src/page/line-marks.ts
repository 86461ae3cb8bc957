// What is drawn on the lines of a pane: where the program is, links, breakpoints and diagnostics.
import { type EditorState, type Extension, RangeSet, StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView, gutterLineClass, GutterMarker, WidgetType } from '@codemirror/view';
import type { PlainDiagnostic } from '@n2t/source';

/** Each is a class of the style sheet. */
export type LineRole = 'here' | 'near' | 'linked';

export interface LineMarks extends Readonly<Record<LineRole | 'breakpoint', readonly number[]>> {
  readonly diagnostics: readonly PlainDiagnostic[];
}

export const setMarks = StateEffect.define<LineMarks>();

const marks = StateField.define<LineMarks>({
  create: () => ({ here: [], near: [], linked: [], breakpoint: [], diagnostics: [] }),
  update: (old, { effects }) => effects.findLast((effect) => effect.is(setMarks))?.value ?? old,
});

class BreakpointMarker extends GutterMarker {
  override elementClass = 'breakpoint';
}
const BREAKPOINT = new BreakpointMarker();

class Message extends WidgetType {
  constructor(private readonly diagnostic: PlainDiagnostic) {
    super();
  }

  override eq(other: Message): boolean {
    return other.diagnostic === this.diagnostic;
  }

  toDOM(): HTMLElement {
    const { severity, message, notes = [], help } = this.diagnostic;
    const textContent = [`${severity}: ${message}`, ...notes, ...(help ? [`help: ${help}`] : [])].join('\n');
    return Object.assign(document.createElement('div'), { className: `message ${severity}`, textContent });
  }
}

function startsOf({ doc }: EditorState, lines: readonly number[]): number[] {
  return lines.filter((line) => line <= doc.lines).map((line) => doc.line(line).from);
}

export const lineMarks: Extension = [
  marks,
  gutterLineClass.compute([marks], (state) =>
    RangeSet.of(
      startsOf(state, state.field(marks).breakpoint).map((from) => BREAKPOINT.range(from)),
      true,
    ),
  ),
  EditorView.decorations.compute([marks], (state) => {
    const { diagnostics, ...lines } = state.field(marks);
    const tints = (['here', 'near', 'linked'] as const).flatMap((role) =>
      startsOf(state, lines[role]).map((from) => Decoration.line({ class: role }).range(from)),
    );
    const messages = diagnostics.flatMap((diagnostic) => {
      const { from, to, text } = state.doc.line(Math.min(diagnostic.line ?? 1, state.doc.lines));
      const column = (diagnostic.column ?? 1) - 1;
      const [word = ''] = /^(?:[\w.]+|.)/.exec(text.slice(column)) ?? [];
      const underline = Decoration.mark({ class: `underlined ${diagnostic.severity}` });
      return [
        ...(word ? [underline.range(from + column, from + column + word.length)] : []),
        Decoration.widget({ widget: new Message(diagnostic), block: true, side: 1 }).range(to),
      ];
    });
    return Decoration.set([...tints, ...messages], true);
  }),
];
