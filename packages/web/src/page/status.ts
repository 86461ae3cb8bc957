import type { PlainDiagnostic } from '@n2t/source';
import { html, type TemplateResult } from 'lit-html';
import type { Build, Moment } from '../messages';

/** @param trouble something wrong with the page itself, which comes before all else. */
export function statusLine(
  build: Build | undefined,
  moment: Moment | undefined,
  trouble: string | undefined,
): TemplateResult {
  const failure = build && !build.rom ? 'The program does not build. Save a file to try again' : undefined;
  const isBad = (trouble ?? failure) !== undefined || moment?.stop?.status === 'fault';
  const text = trouble ?? failure ?? (moment ? describeMoment(moment) : 'Building…');
  return html`<p role="status" class=${isBad ? 'bad' : moment?.motion ? 'running' : ''}>${text}</p>`;
}

/** A problem that has a line is told in full there. */
export function problemList(
  build: Build | undefined,
  show: (problem: PlainDiagnostic) => void,
): TemplateResult {
  const problems = build?.diagnostics.filter(({ severity }) => severity !== 'note') ?? [];
  const item = (problem: PlainDiagnostic): TemplateResult => {
    const { severity, file, line, message, help } = problem;
    const place = [file, line].filter((part) => part !== undefined).join(':');
    return html`
      <li class=${severity}>
        <button class="link" ?hidden=${place === ''} @click=${() => show(problem)}>${place}</button>
        ${severity}: ${message}${line === undefined && help ? `; ${help}` : ''}
      </li>
    `;
  };
  return html`<ul class="problems" ?hidden=${problems.length === 0}>
    ${problems.map(item)}
  </ul>`;
}

/** What the program is doing, or why it is not. */
function describeMoment({ motion, stop, inspection }: Moment): string {
  if (motion) return motion === 'forward' ? 'Running' : 'Searching the past…';
  const [place] = inspection.here;
  const at = !place
    ? ''
    : place.layer === 'assembly'
      ? ` at PC ${inspection.registers.PC}`
      : ` at ${place.path}:${place.line}`;
  switch (stop?.status) {
    case 'halted':
      return 'The program has ended';
    case 'fault':
      return `Fault${at}: ${stop.message}`;
    case 'breakpoint':
      return `Breakpoint${at}`;
    case 'write': {
      const name = inspection.names.get(stop.address);
      return `About to change RAM[${stop.address}]${name ? `, ${name},` : ''} from ${stop.old} to ${stop.value}${at}`;
    }
    case 'start':
      return 'Back at the start';
    case 'never written':
      return 'No instruction has written that word yet';
    case 'arrived':
    case undefined:
      return `Paused${at}`;
  }
}
