// The call stack, and the variables of the frame that is chosen in it.
import type { FrameView, Inspection, Variable } from '@n2t/debugger';
import { html, nothing, type TemplateResult } from 'lit-html';
import { type WordActions, wordRow } from './word-row';

/** A stack that has overflowed has hundreds. */
const MOST_FRAMES = 60;

export function stackPanel(
  inspection: Inspection | undefined,
  actions: WordActions,
  choose: (frame: number) => void,
): TemplateResult {
  const { frames = [], chosen } = inspection ?? {};
  const frameView = (
    { function: name, places: [place], saved }: FrameView,
    index: number,
  ): TemplateResult => html`
    <li class=${index === chosen ? 'chosen' : ''}>
      <button class="frame" @click=${() => choose(index)}>
        <span class="name">${name}</span>
        <span class="type">${place ? `${place.path}:${place.line}` : ''}</span>
      </button>
      ${saved.map((word) => wordRow(word, actions))}
    </li>
  `;
  return html`
    <section class="panel stack">
      <h2>Call stack</h2>
      <ol class="scroll">
        ${frames.slice(0, MOST_FRAMES).map(frameView)}
        ${frames.length > MOST_FRAMES ? html`<li class="hint">and ${frames.length - MOST_FRAMES} more</li>` : nothing}
      </ol>
    </section>
  `;
}

export function variablesPanel(
  inspection: Inspection | undefined,
  actions: WordActions,
  areGone: boolean,
): TemplateResult {
  const variableView = (variable: Variable): TemplateResult =>
    variable.fields
      ? html`<details>
          <summary>${wordRow(variable, actions)}</summary>
          ${variable.fields.map(variableView)}
        </details>`
      : wordRow(variable, actions);
  return html`
    <section class="panel variables">
      <h2>Variables <span class="type">${inspection?.frames.at(inspection.chosen)?.function}</span></h2>
      <div class="scroll">
        ${inspection?.variables.map(
          ({ title, variables }) =>
            html`<h3>${title}</h3>
              ${variables.map(variableView)}`,
        )}
        ${areGone ? html`<p class="hint">At this level only statics have fixed places. -O0 and -O1 keep the rest.</p>` : nothing}
      </div>
    </section>
  `;
}
