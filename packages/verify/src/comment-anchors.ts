// Finds VM commands in the comments of assembly. Translators decorate them, leave some out, and add others.
import { Bit } from '@n2t/hack';
import { type Command, printCommand, type Routine, type VmProgram } from '@n2t/vm';
import { diffArrays } from 'diff';
import type { AssemblyText, Label } from './assembly-text';
import { doesNothing } from './reference';
import { type Anchors, anchorsOfFunctions } from './symbol-anchors';

const DECORATION = String.raw`[^a-z]|(?:vm|command|cmd|line|begin|start|write|(?:c_)?arithmetic)(?![a-z])|\w+\.vm\b|\w+\.(?=c_)`;
const KEYWORD =
  'push|pop|add|sub|neg|eq|gt|lt|and|or|not|label|goto-table|goto|if[-_]goto|if|function|call|return';
const COMMAND = new RegExp(String.raw`^(?:${DECORATION}){0,40}?(?:c_)?(${KEYWORD})\b(.*)`);
const NAMING = ['label', 'goto', 'if-goto', 'goto-table', 'function', 'call', 'push', 'pop'];
/** Aligning takes time for each comment that is out of place. */
const MOST_OUT_OF_PLACE = 2000;

interface Comment {
  readonly key: string;
  readonly offset: number;
  /** Of the first instruction that it stands for. */
  readonly address: number;
}

/** Gives nothing unless most commands have a comment, above their code. */
export function anchorsOfComments(
  vm: VmProgram,
  text: AssemblyText,
  functions: ReadonlyMap<Routine, Label>,
): Anchors | undefined {
  const anchors = new Map<Command, number>();
  let [wanted, lead] = [0, 0];
  for (const [routine, comments] of shareOut(commentsOf(text), vm, functions)) {
    const pairs = align(routine, comments);
    if (vm.reachable.has(routine)) wanted += routine.commands.filter(({ kind }) => kind !== 'label').length;
    pairs.forEach(([command, { address }], index) => {
      const [previous, before = { address: 0 }] = pairs[index - 1] ?? [];
      const after = pairs.at(index + 1)?.[1].address ?? address + 10;
      lead +=
        Number(loads(command, text, address, after)) - Number(loads(command, text, before.address, address));
      // Of two commands with no code between their comments, the second starts at some later point.
      if (!previous || before.address !== address || doesNothing(previous)) anchors.set(command, address);
    });
  }
  if (lead < 0 || anchors.size === 0 || anchors.size < wanted / 2) return undefined;
  return new Map([...anchors, ...anchorsOfFunctions(functions)]);
}

/** Where a constant is loaded tells whether comments stand above their code or below it. */
function loads(command: Command, { rom }: AssemblyText, from: number, to: number): boolean {
  return (
    command.kind === 'push' &&
    command.segment === 'constant' &&
    command.index > 1 &&
    rom.words.subarray(from, to).includes(command.index)
  );
}

function commentsOf({ file, rom }: AssemblyText): Comment[] {
  const comments: Comment[] = [];
  let address = 0;
  for (const { start, end } of file.lines()) {
    while ((rom.origins.at(address)?.start ?? Infinity) < start) address++;
    const comment = /\/\/+(.*?)(?:\/\/|$)/.exec(file.text.slice(start, end));
    const key = comment && keyOf(comment[1]);
    // The code of a command starts with an `@`. Any other instruction on the line is the last of the command before.
    const followsCode =
      (rom.origins.at(address)?.start ?? Infinity) < end && rom.words[address] >= Bit.compute;
    if (key) comments.push({ key, offset: start, address: address + Number(followsCode) });
  }
  return comments;
}

/** The same for all the ways to write one command. The counts of `call` and `function` are often left out. */
function keyOf(text: string): string | undefined {
  const match = COMMAND.exec(text.toLowerCase());
  if (!match) return undefined;
  const keyword = match[1].startsWith('if') ? 'if-goto' : match[1];
  const words = match[2].split(/[\s,'"[\]()]+/).filter((word) => /\w/.test(word));
  const operands = words.splice(
    0,
    keyword === 'push' || keyword === 'pop' ? 2 : Number(NAMING.includes(keyword)),
  );
  const isProse = keyword !== 'goto-table' && words.some((word) => /[a-z]/.test(word) && word !== 'none');
  return isProse ? undefined : [keyword, ...operands].join(' ');
}

/** Each routine's comments run from its `function` comment, or its label, to the next. */
function shareOut(
  comments: readonly Comment[],
  { routines }: VmProgram,
  functions: ReadonlyMap<Routine, Label>,
): Map<Routine, Comment[]> {
  const offsets = new Map(comments.toReversed().map(({ key, offset }) => [key, offset]));
  const startOf = (routine: Routine): number =>
    routine.name === undefined
      ? 0
      : (offsets.get(`function ${routine.name.toLowerCase()}`) ??
        functions.get(routine)?.at.start ??
        Infinity);
  const starts = routines
    .map((routine) => ({ routine, start: startOf(routine) }))
    .sort((a, b) => a.start - b.start);
  const shares = new Map(routines.map((routine): [Routine, Comment[]] => [routine, []]));
  let owner = -1;
  for (const comment of comments) {
    while ((starts.at(owner + 1)?.start ?? Infinity) <= comment.offset) owner++;
    if (owner >= 0) shares.get(starts[owner].routine)?.push(comment);
  }
  return shares;
}

function align({ commands }: Routine, all: readonly Comment[]): [Command, Comment][] {
  const keyed = commands
    .filter(({ kind }) => kind !== 'label')
    .map((command) => ({ command, key: keyOf(printCommand(command)) ?? '' }));
  const [commandKeys, commentKeys] = [keyed, all].map((list) => new Set(list.map(({ key }) => key)));
  const wanted = keyed.filter(({ key }) => commentKeys.has(key));
  const comments = all.filter(({ key }) => commandKeys.has(key));
  // A translator may zero locals with its own push, comment and all.
  const first = Number(comments.at(0)?.key.startsWith('function') ?? 0);
  comments.splice(first, Math.max(0, leadingZeros(comments) - leadingZeros(wanted)));

  const pairs: [Command, Comment][] = [];
  let [left, right] = [0, 0];
  const [before, after] = [wanted, comments].map((list) => list.map(({ key }) => key));
  for (const { added, removed, count } of diffArrays(before, after, { maxEditLength: MOST_OUT_OF_PLACE }) ??
    []) {
    for (let index = 0; index < count && !added && !removed; index++)
      pairs.push([wanted[left + index].command, comments[right + index]]);
    if (!added) left += count;
    if (!removed) right += count;
  }
  return pairs;
}

function leadingZeros(list: readonly { readonly key: string }[]): number {
  const body = list.filter(({ key }) => !key.startsWith('function'));
  const other = body.findIndex(({ key }) => key !== 'push constant 0');
  return other < 0 ? body.length : other;
}
