// The page that `n2t serve` serves: it joins the workbench to its worker and to the server.
import type { DebugReply, Project } from '../messages';
import { Workbench } from './workbench';

const worker = new Worker('debug-worker.js');
const workbench = new Workbench((request) => worker.postMessage(request));
worker.addEventListener('message', ({ data }: MessageEvent<DebugReply>) => workbench.receive(data));
worker.addEventListener('error', ({ message }) => workbench.report(`This is a bug in n2t: ${message}`));

let loaded: string | undefined;
const server = new EventSource('program');
server.addEventListener('message', ({ data }: MessageEvent<string>) => {
  workbench.report(undefined);
  // A server that has only come back has nothing new.
  if (data !== loaded) workbench.load(JSON.parse((loaded = data)) as Project);
});
server.addEventListener('error', () =>
  workbench.report('n2t serve has stopped, so saved files are not reloaded'),
);
