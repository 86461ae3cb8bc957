import type { Layer } from '@n2t/debugger';
import { counted } from '@n2t/source';
import { isWholeProgram } from '@n2t/toolchain';
import type { Level } from '@n2t/translator';
import { html, render, type TemplateResult } from 'lit-html';
import { live } from 'lit-html/directives/live.js';
import {
  type Build,
  type DebugReply,
  type DebugRequest,
  FOLLOWED_RATE,
  type Moment,
  type Project,
} from '../messages';
import { CodePanes } from './code-panes';
import { Console } from './console';
import { controlsFor, shortcutOf } from './controls';
import { stackPanel, variablesPanel } from './frame-panels';
import { RamPanel } from './ram-panel';
import { problemList, statusLine } from './status';
import { Words } from './words';

const UNITS: Readonly<Record<Layer, string>> = { source: 'line', vm: 'VM command', assembly: 'instruction' };
const LEVELS: readonly Level[] = [0, 1, 2, 's'];

/** The debugger's page. It holds what is shown; the worker holds the program. */
export class Workbench {
  /** Something wrong with the page itself. */
  private trouble: string | undefined;
  private project: Project | undefined;
  private build: Build | undefined;
  private moment: Moment | undefined;
  private level: Level | undefined;
  private unit: Layer | undefined;
  private readonly hack: Console;
  private readonly code: CodePanes;
  private readonly words: Words;
  private readonly ram: RamPanel;

  constructor(private readonly send: (request: DebugRequest) => void) {
    this.hack = new Console(send, () => this.moment?.motion === 'forward');
    this.code = new CodePanes((places) => send({ kind: 'breakpoints', places }));
    this.words = new Words(
      send,
      () => this.show(),
      (address) => this.ram.scrollTo(address),
    );
    this.ram = new RamPanel(this.words);
    addEventListener('keydown', (event) => this.takeShortcut(event), { capture: true });
    this.show();
    this.hack.focus();
  }

  load(project: Project): void {
    this.project = project;
    document.title = `${project.name} · n2t`;
    const breakpoints = this.code.breakpointsAfterEdit(project.files);
    this.send({ kind: 'load', project, level: this.level ?? project.options.level, breakpoints });
  }

  report(trouble: string | undefined): void {
    this.trouble = trouble;
    this.show();
  }

  receive(reply: DebugReply): void {
    if (reply.kind === 'picture') return this.hack.receive(reply);
    if (reply.kind === 'breakpoints') this.code.breakpoints = reply.places;
    else if (reply.kind === 'build') this.receiveBuild(reply);
    else this.receiveMoment(reply);
    this.show();
  }

  private receiveBuild(build: Build): void {
    [this.build, this.moment] = [build, undefined];
    this.words.noteRam(undefined);
    this.code.setTexts(build.texts, build.diagnostics);
    const error = build.diagnostics.find(({ severity }) => severity === 'error');
    if (error) this.code.showDiagnostic(error);
  }

  private receiveMoment(moment: Moment): void {
    const isFollowed = moment.motion !== 'forward' || this.hack.rate <= FOLLOWED_RATE;
    this.words.noteRam(isFollowed ? moment.inspection : undefined);
    this.moment = moment;
    this.code.showHere(isFollowed ? moment.inspection.here : []);
  }

  private get layers(): Layer[] {
    return [...new Set(this.build?.texts.map(({ layer }) => layer))];
  }

  private get layer(): Layer {
    return this.layers.find((layer) => layer === this.unit) ?? this.layers.at(0) ?? 'source';
  }

  private runOrPause(): void {
    this.send(this.moment?.motion ? { kind: 'pause' } : { kind: 'go', goal: { kind: 'run' } });
    this.hack.focus();
  }

  /** While a program runs, the function keys are its own. */
  private takeShortcut(event: KeyboardEvent): void {
    const shortcut = shortcutOf(event);
    const isFree = !this.moment?.motion || !(event.target instanceof HTMLCanvasElement);
    const control = isFree && controlsFor(this.layer).find((each) => each.shortcut === shortcut);
    if (control) this.send(control.request);
    else if (shortcut === 'Ctrl+Enter' || (isFree && shortcut === 'F8')) this.runOrPause();
    else return;
    event.preventDefault();
  }

  private show(): void {
    const { moment, build, words } = this;
    const inspection = moment?.inspection;
    const choose = (frame: number): void => this.send({ kind: 'choose', frame });
    render(
      html`
        ${this.header()}
        <div class="state">${statusLine(build, moment, this.trouble)}${this.levelChooser()}</div>
        ${problemList(build, (problem) => this.code.showDiagnostic(problem))}
        <main>
          <div class="machine">
            <section class="panel">${this.hack.element}</section>
            ${stackPanel(inspection, words, choose)}
            ${variablesPanel(inspection, words, isWholeProgram(build?.rom?.level))} ${this.ram.element}
          </div>
          <div class="code">${this.code.panes.map(({ element }) => element)}</div>
        </main>
      `,
      document.body,
    );
    this.ram.show(inspection);
  }

  private header(): TemplateResult {
    const { moment, layer, send } = this;
    const hasEnded = moment?.stop?.status === 'halted' || moment?.stop?.status === 'fault';
    const restart = (): void => (send({ kind: 'restart' }), this.hack.focus());
    const chooseUnit = (event: Event): void => {
      this.unit = this.layers[(event.target as HTMLSelectElement).selectedIndex];
      this.show();
    };
    return html`
      <header>
        <h1>${this.project?.name ?? 'n2t'}</h1>
        <button
          class="primary"
          title="Ctrl+Enter"
          ?disabled=${!moment || hasEnded}
          @click=${() => this.runOrPause()}
        >
          ${moment?.motion ? 'Pause' : 'Run'}
        </button>
        <button ?disabled=${!moment} @click=${restart}>Restart</button>
        <span class="group">
          ${controlsFor(layer).map(
            ({ label, explanation, shortcut, request }) => html`
              <button
                class=${request.backward ? 'backward' : 'forward'}
                title=${`${explanation} (${shortcut})`}
                ?disabled=${!moment || (hasEnded && !request.backward)}
                @click=${() => send(request)}
              >
                ${label}
              </button>
            `,
          )}
        </span>
        <label
          >by
          <select aria-label="Step by" @change=${chooseUnit}>
            ${this.layers.map((each) => html`<option .selected=${each === layer}>${UNITS[each]}</option>`)}
          </select></label
        >
      </header>
    `;
  }

  private levelChooser(): TemplateResult {
    const { rom } = this.build ?? {};
    const level = rom?.level ?? this.level;
    const choose = (event: Event): void => {
      this.level = LEVELS[(event.target as HTMLSelectElement).selectedIndex];
      if (this.project) this.load(this.project);
      this.hack.focus();
    };
    return html`
      <span class="size">
        ${rom && counted(rom.words, 'word')}
        <select aria-label="Level" ?hidden=${this.layers[0] === 'assembly'} @change=${choose}>
          ${LEVELS.map((each) => html`<option .selected=${live(each === level)}>-O${each}</option>`)}
        </select>
      </span>
    `;
  }
}
