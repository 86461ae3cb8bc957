import {
  printCpuProfile,
  printProfileTable,
  printSizeTable,
  printSpeedscope,
  ProfiledSession,
  sizesOf,
} from '@n2t/debugger';
import { ROM_SIZE } from '@n2t/hack';
import { describeHeapUse, type HeapUse, plainHeapUse } from '@n2t/memcheck';
import { InputError, printable } from '@n2t/source';
import { isWholeProgram, translateSources } from '@n2t/toolchain';
import { extensionOf, PROGRAM_EXTENSIONS, readProgram } from '@n2t/toolchain/node';
import { buildOptionsFrom } from '../build-flags';
import type { Flags } from '../flags';
import type { ExitCode } from '../outcome';
import { checkIsNoInput, checkJsonIsAlone, STANDARD_OUTPUT, writeOutput } from '../output';
import { classesAbove } from '../program-files';
import { note, printJson } from '../terminal';
import { prepareRun, runAndReport } from './run';

export async function profile(path: string, flags: Flags<'profile'>): Promise<ExitCode> {
  const { output, json } = flags;
  checkJsonIsAlone(json, output);
  const prepared = prepareOrShowSizes(path, flags);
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

/** A program that is too large for the ROM is still refused, but its sizes are what its author needs most. */
function prepareOrShowSizes(path: string, flags: Flags<'profile'>): ReturnType<typeof prepareRun> {
  try {
    return prepareRun(path, flags);
  } catch (error) {
    const needsRom = flags.engine !== 'vm' && !flags.check && !flags.heap;
    if (error instanceof InputError && needsRom) showSizesIfTooLarge(path, flags);
    throw error;
  }
}

function showSizesIfTooLarge(path: string, flags: Flags<'profile'>): void {
  const sources = [...readProgram(path, PROGRAM_EXTENSIONS), ...classesAbove(path, flags.os)];
  if (sources.some(({ extension }) => extension === '.asm' || extension === '.hack')) return;
  const { value } = translateSources(sources, { ...buildOptionsFrom(flags), willRun: true });
  if (!value || value.size <= ROM_SIZE) return;
  const sizes = sizesOf(value.mapCode());
  if (flags.json) printJson({ rom: value.size, functions: sizes });
  else process.stdout.write(printSizeTable(sizes));
}
