import { basename } from 'node:path';
import type { Options } from 'yargs';
import { FLAGS, type Flags } from '../flags';
import { misuse } from '../outcome';

/** Each asks n2t what can follow the words before the cursor, and offers files where it has nothing to say. */
const SCRIPTS: Readonly<Record<string, string>> = {
  bash: `_n2t() { COMPREPLY=($(n2t completion --words -- "\${COMP_WORDS[@]:1:COMP_CWORD-1}" "=\${COMP_WORDS[COMP_CWORD]}")); }
complete -o default -F _n2t n2t`,
  zsh: `(( $+functions[compdef] )) || { autoload -Uz compinit && compinit }
_n2t() { compadd -- $(n2t completion --words -- "\${(@)words[2,CURRENT-1]}" "=$PREFIX") || _files }
compdef _n2t n2t`,
  fish: `complete -c n2t -a '(n2t completion --words -- (commandline -opc)[2..] =(commandline -ct))'`,
  powershell: `Register-ArgumentCompleter -Native -CommandName n2t -ScriptBlock {
  param($word, $command, $cursor)
  $before = @($command.CommandElements | Select-Object -Skip 1 | Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { "$_" })
  n2t completion --words '--' @before "=$word"
}`,
};

export function completion(words: readonly string[], flags: Flags<'completion'>): void {
  // The word at the cursor comes after a sign, since some shells drop an empty argument.
  const lines = flags.words
    ? candidatesFor(words.slice(0, -1), words.at(-1)?.slice(1) ?? '')
    : [scriptFor(words)];
  process.stdout.write(lines.map((line) => `${line}\n`).join(''));
}

function scriptFor(shells: readonly string[]): string {
  const own = process.env.SHELL ?? (process.platform === 'win32' ? 'powershell' : '');
  const shell = shells.join(' ') || basename(own, '.exe');
  if (Object.hasOwn(SCRIPTS, shell)) return SCRIPTS[shell];
  return shells.length === 0
    ? SCRIPTS.bash
    : misuse(`expected one of ${Object.keys(SCRIPTS).join(', ')}, not '${shell}'`);
}

function candidatesFor(before: readonly string[], start: string): string[] {
  return choicesAfter(before, start.startsWith('-')).filter((word) => word.startsWith(start));
}

function choicesAfter(before: readonly string[], wantsFlag: boolean): readonly string[] {
  const [command] = before;
  if (before.length === 0) return wantsFlag ? ['--help', '--version'] : Object.keys(FLAGS);
  if (command === 'completion') return Object.keys(SCRIPTS);
  const byCommand = new Map<string, Readonly<Record<string, Options>>>(Object.entries(FLAGS));
  const flags = Object.entries(byCommand.get(command) ?? {});
  if (!wantsFlag)
    return flags.find(([name]) => spelled(name) === before.at(-1))?.[1].choices?.map(String) ?? [];
  const spellings = flags.flatMap(([name, { choices = [] }]) =>
    name === 'O' ? choices.map((level) => `-O${level}`) : spelled(name),
  );
  return [...spellings, '--help'];
}

function spelled(name: string): string {
  return `${name.length === 1 ? '-' : '--'}${name}`;
}
