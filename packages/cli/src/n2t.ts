import { main } from './main';
import { ExitCode } from './outcome';

// The reader of a pipe, such as `head`, may stop before we do.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.exit(ExitCode.Failure);
  });
}

void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
