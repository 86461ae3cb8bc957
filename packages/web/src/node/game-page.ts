import type { HackProgram } from '@n2t/toolchain';
import { ARGUMENT_IN_D } from '@n2t/translator';
import type { Cartridge } from '../messages';
import { pageOf, readAsset } from './assets';

/** The page can reach nothing outside itself. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval' blob:; worker-src blob:; style-src 'unsafe-inline'; img-src data:";
const TELLING_LABELS = ['sys.halt', 'sys.error', ARGUMENT_IN_D.toLowerCase()];

/** One HTML file that plays a program. It holds the ROM, and no source. */
export function gamePage(name: string, { rom, faults }: HackProgram): string {
  const labels = [...rom.labels].filter(([label]) => TELLING_LABELS.includes(label.toLowerCase()));
  const cartridge: Cartridge = { name, words: [...rom.words], labels, faults: [...faults] };
  const data = JSON.stringify({ cartridge, workerCode: readAsset('play-worker.js') }).replaceAll(
    '<',
    '\\u003c',
  );
  return pageOf(
    name,
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">\n<style>${readAsset('play.css')}</style>`,
    `<script id="data" type="application/json">${data}</script>\n<script>${readAsset('play.js')}</script>`,
  );
}
