import { assembleFile } from '@n2t/hack';
import { readSource } from '@n2t/toolchain/node';
import { verifyAssembler } from '@n2t/verify';
import { resultOf, skipped, type TestResult } from '../test-file';
import type { Tool } from './run-tool';
import { onScratchCopy } from './scratch-run';

/** Project 6: the tool has to write the same words as n2t's assembler. */
export async function testAssembler(path: string, tool: Tool): Promise<TestResult> {
  const source = readSource(path);
  const rom = assembleFile(source).value;
  if (!rom) return skipped(path, 'it has errors, so there is no right machine code to compare with');
  if (rom.words.length === 0) return skipped(path, 'it has no instructions');
  return onScratchCopy(tool, { path, name: source.stem, files: [path] }, (outputs) =>
    resultOf(path, verifyAssembler(source, rom, outputs.get(`${source.stem}.hack`))),
  );
}
