import { spawnSync } from 'node:child_process';
import { CLI } from '../root';

const REPORT_MEMORY = `data:text/javascript,import{writeSync}from'node:fs';process.on('exit',()=>writeSync(3,String(process.resourceUsage().maxRSS)))`;

/** The peak memory of an n2t command, in megabytes. */
export function peakMemory(args: readonly string[]): number {
  const { output } = spawnSync(process.execPath, ['--import', REPORT_MEMORY, CLI, ...args], {
    stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
  });
  return Math.round(Number(String(output[3])) / 1024);
}
