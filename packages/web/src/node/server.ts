import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Project } from '../messages';
import { pageOf, readAsset } from './assets';

export const HOST = '127.0.0.1';

const HEADERS = {
  'Cache-Control': 'no-store',
  // The editor widget writes style elements of its own.
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; connect-src 'self'; img-src data:; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};
const ASSETS = {
  'debug.js': 'text/javascript',
  'debug-worker.js': 'text/javascript',
  'debug.css': 'text/css',
};

/** Serves the page and one program. All that it serves is in memory, so no request can name a file. */
export class PageServer {
  private readonly server = createServer((request, response) => this.answer(request, response));
  private readonly files = new Map<string, { readonly type: string; readonly text: string }>();
  private readonly pages = new Set<ServerResponse>();
  private event = '';

  constructor(project: Project) {
    const head = '<link rel="stylesheet" href="debug.css">\n<script defer src="debug.js"></script>';
    this.files.set('/', { type: 'text/html', text: pageOf('n2t', head) });
    for (const [name, type] of Object.entries(ASSETS))
      this.files.set(`/${name}`, { type, text: readAsset(name) });
    this.publish(project);
  }

  get port(): number {
    return (this.server.address() as AddressInfo).port;
  }

  /** Rejects with the system's error. It can then be tried again. */
  async listen(port: number): Promise<void> {
    await once(this.server.listen(port, HOST), 'listening');
  }

  /** Every open page builds it and starts it. */
  publish(project: Project): void {
    this.event = `data: ${JSON.stringify(project)}\n\n`;
    for (const page of this.pages) page.write(this.event);
  }

  close(): void {
    this.server.close();
    this.server.closeAllConnections();
  }

  private answer({ method, url = '', headers }: IncomingMessage, response: ServerResponse): void {
    const start = (status: number, type: string): ServerResponse =>
      response.writeHead(status, { ...HEADERS, 'Content-Type': `${type}; charset=utf-8` });
    const [path] = url.split('?');
    const file = this.files.get(path);
    if (!isOwnName(headers.host))
      start(403, 'text/plain').end(`Ask for this page at http://${HOST}:${this.port}/\n`);
    else if (method !== 'GET' && method !== 'HEAD') {
      response.setHeader('Allow', 'GET, HEAD');
      start(405, 'text/plain').end('This server only gives.\n');
    } else if (file) start(200, file.type).end(file.text);
    else if (path !== '/program') start(404, 'text/plain').end('There is only the page and the program.\n');
    else if (method === 'HEAD') start(200, 'text/event-stream').end();
    else {
      start(200, 'text/event-stream').write(this.event);
      this.pages.add(response.on('close', () => this.pages.delete(response)));
    }
  }
}

/** Another site's name can be made to lead here, and its scripts could then read the program. A tunnel changes the port. */
function isOwnName(host = ''): boolean {
  return [HOST, 'localhost', '[::1]'].includes(host.toLowerCase().replace(/:\d+$/, ''));
}
