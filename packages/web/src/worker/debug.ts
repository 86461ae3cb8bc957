// The worker of the debugger's page. It builds the program too, so that the page stays free meanwhile.
import { Debugger, type Place } from '@n2t/debugger';
import type { DebugReply, DebugRequest, Project } from '../messages';
import { build, type Built, textsOf } from './build';
import { Console } from './console';
import { Pilot } from './pilot';

const reply = (message: DebugReply): void => postMessage(message);
const outside = new Console();
let loaded: { readonly built: Built; readonly options: Project['options'] } | undefined;
let pilot: Pilot | undefined;
let breakpoints: readonly Place[] = [];
let watchpoints: readonly number[] = [];

function boot(): void {
  pilot?.halt();
  const { program, sources = [] } = loaded?.built ?? {};
  pilot = program && new Pilot(new Debugger(program, sources, loaded?.options), outside);
  pilot?.subject.setWatchpoints(watchpoints);
}

function setBreakpoints(places: readonly Place[]): void {
  breakpoints = pilot?.subject.setBreakpoints(places) ?? places;
  reply({ kind: 'breakpoints', places: breakpoints });
}

function load({ project, level, breakpoints: places }: DebugRequest & { kind: 'load' }): void {
  const built = build(project, level);
  const { program, sources, diagnostics } = built;
  loaded = { built, options: project.options };
  boot();
  const rom = program && { words: program.rom.words.length, level: program.level };
  reply({ kind: 'build', texts: pilot?.subject.listing.texts ?? textsOf(sources), diagnostics, rom });
  setBreakpoints(places);
  pilot?.start();
}

addEventListener('message', ({ data: request }: MessageEvent<DebugRequest>) => {
  switch (request.kind) {
    case 'load':
      return load(request);
    case 'restart':
      boot();
      setBreakpoints(breakpoints);
      return pilot?.start();
    case 'go':
      return request.backward ? pilot?.backward(request.goal) : pilot?.forward(request.goal);
    case 'pause':
      return pilot?.rest();
    case 'breakpoints':
      return setBreakpoints(request.places);
    case 'watchpoints':
      watchpoints = request.addresses;
      return pilot?.subject.setWatchpoints(watchpoints);
    case 'write':
      if (pilot?.isSearching) pilot.halt();
      pilot?.subject.timeline.write(request.address, request.value);
      return pilot?.report();
    case 'choose':
      return pilot?.choose(request.frame);
    default:
      return outside.answer(request, pilot?.subject.timeline.computer, pilot?.isSearching);
  }
});
