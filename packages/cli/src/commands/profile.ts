import { printCpuProfile, printProfileTable, printSpeedscope, ProfiledSession } from '@n2t/debugger';
import { describeHeapUse, type HeapUse, plainHeapUse } from '@n2t/memcheck';
import { printable } from '@n2t/source';
import { isWholeProgram } from '@n2t/toolchain';
import { extensionOf } from '@n2t/toolchain/node';
import type { Flags } from '../flags';
import type { ExitCode } from '../outcome';
import { checkIsNoInput, checkJsonIsAlone, STANDARD_OUTPUT, writeOutput } from '../output';
import { note } from '../terminal';
import { prepareRun, runAndReport } from './run';

export async function profile(path: string, flags: Flags<'profile'>): Promise<ExitCode> {
  const { output, json } = flags;
  checkJsonIsAlone(json, output);
  const prepared = prepareRun(path, flags);
  const { program, options, inputs } = prepared;
  checkIsNoInput(output, inputs);
  if (program.kind === 'hack' && isWholeProgram(program.level))
    note(
      `at -O${program.level}, a function that is inlined counts as part of its caller`,
      '-O1 keeps every call',
    );

  const session = new ProfiledSession(program, options);
  const heapUse = (): HeapUse | undefined => (flags.heap ? session.heapUse() : undefined);
  const code = await runAndReport(prepared, session, flags, () => {
    const heap = heapUse();
    return { functions: session.profile().functions, heap: heap && plainHeapUse(heap) };
  });
  const result = session.profile();
  if (!json && ![output, flags['dump-file'], flags.screenshot].includes(STANDARD_OUTPUT)) {
    const heap = heapUse();
    const lines = [...printProfileTable(result).split('\n'), ...(heap ? [...describeHeapUse(heap), ''] : [])];
    process.stdout.write(lines.map(printable).join('\n'));
  }
  if (output !== undefined) {
    const text =
      extensionOf(output) === '.cpuprofile' ? printCpuProfile(result) : printSpeedscope(result, path);
    writeOutput(output, text, inputs);
  }
  return code;
}
