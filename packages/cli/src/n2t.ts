import { reasonFor } from '@n2t/toolchain/node';
import { main } from './main';
import { ExitCode } from './outcome';
import { show } from './terminal';

/** The reader of a pipe, such as `head`, may stop before we do. Windows has a second name for that. */
const READER_HAS_GONE = ['EPIPE', 'EOF'];

for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (READER_HAS_GONE.includes(error.code ?? '')) return;
    if (stream === process.stdout)
      show([{ severity: 'error', message: `cannot write standard output: ${reasonFor(error)}` }]);
    process.exit(ExitCode.Failure);
  });
}

void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
