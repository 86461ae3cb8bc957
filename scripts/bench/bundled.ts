import { join } from 'node:path';
import { buildSync } from 'esbuild';

/** One of this folder's scripts as one file. Run module by module, the emulator is many times slower. */
export function bundled(name: string, scratch: string): string {
  const outfile = join(scratch, `${name}.js`);
  buildSync({ entryPoints: [join(__dirname, `${name}.ts`)], outfile, bundle: true, platform: 'node' });
  return outfile;
}
