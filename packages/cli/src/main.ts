import { InputError } from '@n2t/source';
import yargs, { type Argv, type Options } from 'yargs';
import { version } from '../../../package.json';
import { FLAGS } from './flags';
import { ExitCode, misuse, UsageError } from './outcome';
import { show } from './terminal';

export async function main(args: readonly string[]): Promise<ExitCode> {
  let code = ExitCode.Success;
  const finish = (result: ExitCode | void): void => void (code = result ?? ExitCode.Success);
  try {
    await commandLine(args, finish).parseAsync();
    return code;
  } catch (error) {
    return report(error);
  }
}

function commandLine(args: readonly string[], finish: (code: ExitCode | void) => void): Argv<unknown> {
  const path = (describe: string) => ({ type: 'string', demandOption: true, describe }) as const;
  const program = path('A folder, or a .jack, .java, .vm, .asm or .hack file');
  return yargs(args.map(separateLevel))
    .scriptName('n2t')
    .usage('A Nand2Tetris toolchain.\n\nUsage: $0 <command> [flags]')
    .command(
      'translate <path>',
      'Translate VM code to Hack assembly',
      (command) => withFlags(command, FLAGS.translate).positional('path', path('A folder or a .vm file')),
      async (flags) => finish((await import('./commands/translate')).translate(flags.path, flags)),
    )
    .command(
      'compile <path>',
      'Compile Jack or Java to VM code',
      (command) =>
        withFlags(command, FLAGS.compile).positional('path', path('A folder, or a .jack or .java file')),
      async (flags) => finish((await import('./commands/compile')).compile(flags.path, flags)),
    )
    .command(
      'build <path>',
      'Build a ROM, a page that plays it, or an x86 executable',
      (command) =>
        withFlags(command, FLAGS.build).positional('path', path('A folder, or a .jack, .java or .vm file')),
      async (flags) => finish(await (await import('./commands/build')).build(flags.path, flags)),
    )
    .command(
      'layout <path>',
      'Draw each class’s object and table',
      (command) =>
        withFlags(command, FLAGS.layout).positional('path', path('A folder, or a .jack or .java file')),
      async (flags) => finish((await import('./commands/layout')).layout(flags.path, flags)),
    )
    .command(
      'assemble <file>',
      'Assemble Hack assembly to machine code',
      (command) => withFlags(command, FLAGS.assemble).positional('file', path('An .asm file')),
      async (flags) => finish((await import('./commands/assemble')).assemble(flags.file, flags)),
    )
    .command(
      'disassemble <file>',
      'Turn machine code back into assembly',
      (command) => withFlags(command, FLAGS.disassemble).positional('file', path('A .hack file')),
      async (flags) => finish((await import('./commands/assemble')).disassemble(flags.file, flags)),
    )
    .command(
      'run <path>',
      'Build a program in memory and run it',
      (command) => withFlags(command, FLAGS.run).positional('path', program),
      async (flags) => finish(await (await import('./commands/run')).run(flags.path, flags)),
    )
    .command(
      'profile <path>',
      'Run a program, and count each function’s cycles, calls and words',
      (command) => withFlags(command, FLAGS.profile).positional('path', program),
      async (flags) => finish(await (await import('./commands/profile')).profile(flags.path, flags)),
    )
    .command(
      'serve <path>',
      'Play and debug a program in a browser',
      (command) => withFlags(command, FLAGS.serve).positional('path', program),
      async (flags) => finish(await (await import('./commands/serve')).serve(flags.path, flags)),
    )
    .command(
      'verify <path> <assembly>',
      'Find where a translation of VM code first goes wrong',
      (command) =>
        withFlags(command, FLAGS.verify)
          .positional('path', path('A folder or a .vm file'))
          .positional('assembly', path('The .asm file that a translator made of it')),
      async (flags) => finish((await import('./commands/verify')).verify(flags.path, flags.assembly, flags)),
    )
    .command(
      'test <paths..>',
      'Run .tst scripts',
      (command) =>
        withFlags(command, FLAGS.test).positional('paths', {
          ...path('Scripts, or folders to search'),
          array: true,
        }),
      async (flags) => finish(await (await import('./commands/test')).test(flags.paths, flags)),
    )
    .command(
      'diff <expected> <actual>',
      'Compare two RAM dumps, output files or folders',
      (command) =>
        withFlags(command, {
          all: { type: 'boolean', describe: 'Show every difference, not just a screenful' },
        })
          .positional('expected', path('A dump, a .cmp file, any text, or a folder of them'))
          .positional('actual', path('The same')),
      async (flags) => finish((await import('./commands/diff')).diff(flags.expected, flags.actual, flags)),
    )
    .parserConfiguration({
      'parse-numbers': false,
      'parse-positional-numbers': false,
      'dot-notation': false,
      'camel-case-expansion': false,
      'nargs-eats-options': true,
    })
    .demandCommand(1, 'name a command')
    .recommendCommands()
    .strict()
    .locale('en')
    .version(version)
    .alias('help', 'h')
    .exitProcess(false)
    .fail((message: string | null, error: Error | undefined) => {
      throw error && error.name !== 'YError' ? error : new UsageError(message ?? error?.message);
    });
}

/** yargs would read `-Os` as two flags. */
function separateLevel(argument: string): string {
  return argument.replace(/^-O(?=\w+$)/, '-O=');
}

/** Of a flag that is given twice the last counts, as with a compiler's `-O`. */
function withFlags<Flags extends Record<string, Options>>(command: Argv, flags: Flags) {
  return command.options(flags).middleware((parsed: Record<string, unknown>) => {
    for (const [name, { array, type }] of Object.entries(flags)) {
      const given = parsed[name];
      if (!array && Array.isArray(given)) parsed[name] = given.at(-1);
      if (type === 'string' && name !== 'os' && [parsed[name]].flat().includes(false))
        misuse(`unknown flag --no-${name}`);
      if (parsed[name] === '' && name !== 'keys') misuse(`--${name} needs a value`);
    }
  }, true);
}

function report(error: unknown): ExitCode {
  if (error instanceof InputError) {
    show(error.diagnostics);
    return ExitCode.Failure;
  }
  if (error instanceof UsageError) {
    const message = error.message
      .replace(/\s*\n\s*/g, ' ')
      .replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());
    show([{ severity: 'error', message, help: 'see n2t --help, or n2t COMMAND --help' }]);
    return ExitCode.Usage;
  }
  const notes = process.env.N2T_DEBUG && error instanceof Error ? error.stack?.split('\n') : undefined;
  show([
    {
      severity: 'error',
      message: `internal error: ${String(error)}`,
      notes,
      help: 'this is a bug in n2t; set N2T_DEBUG=1 to see where',
    },
  ]);
  return ExitCode.Failure;
}
