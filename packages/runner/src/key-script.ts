import { keyFor, NAMED_KEYS } from '@n2t/emulator';
import { didYouMean } from '@n2t/source';
import { parseInteger } from './notation';

export type KeyAction =
  /** Pressed until the program has read it, then released until the program has read that. */
  | { readonly kind: 'type'; readonly key: number }
  /** A wait is holding no key. */
  | { readonly kind: 'hold'; readonly key: number; readonly cycles: number };

/** Text to type, with `{enter}`, `{left 5e5}` and `{wait 1e6}` among it. `{{` is a brace. */
export function parseKeyScript(script: string): { actions: KeyAction[] } | { mistake: string } {
  const actions: KeyAction[] = [];
  for (const match of script.replace(/\r\n?/g, '\n').matchAll(/\{\{|\{([^}]*)\}|[^]/gu)) {
    const action = match.at(1) === undefined ? parseCharacter(match[0]) : parseBraces(match[1]);
    if (typeof action === 'string') return { mistake: `${action} (at character ${match.index + 1})` };
    actions.push(action);
  }
  return { actions };
}

function parseCharacter(text: string): KeyAction | string {
  if (text === '{') return 'this { is never closed; write {{ to type one';
  const key = keyFor(text === '{{' ? '{' : text);
  return key === undefined
    ? `the Hack keyboard has no key for ${JSON.stringify(text)}`
    : { kind: 'type', key };
}

function parseBraces(text: string): KeyAction | string {
  const [name, ...rest] = text.trim().split(/[\s:]+/);
  const waits = name.toLowerCase() === 'wait';
  const key = waits ? 0 : (keyFor(name) ?? NAMED_KEYS.get(name.toLowerCase()));
  if (key === undefined) {
    const names = ['wait', ...NAMED_KEYS.keys()];
    return `no key is named '${name}'; ${didYouMean(name, names) ?? `the names are ${names.join(', ')}`}`;
  }
  if (rest.length === 0 && !waits) return { kind: 'type', key };
  const cycles = parseInteger(rest.join(' '));
  return cycles === undefined || cycles < 0
    ? `expected a number of cycles, as in {${name} 1e6}`
    : { kind: 'hold', key, cycles };
}
