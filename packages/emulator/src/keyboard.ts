const FIRST_NAMED_KEY = 128;
// prettier-ignore
const KEYS_IN_ORDER = ['enter', 'backspace', 'left', 'up', 'right', 'down', 'home', 'end', 'pageup', 'pagedown', 'insert', 'delete', 'escape'];
const FUNCTION_KEYS = Array.from({ length: 12 }, (_, index) => `f${index + 1}`);

/** The codes of the keys that print nothing. Any other key gives its ASCII code. */
export const NAMED_KEYS: ReadonlyMap<string, number> = new Map([
  ...[...KEYS_IN_ORDER, ...FUNCTION_KEYS].map((name, index): [string, number] => [
    name,
    FIRST_NAMED_KEY + index,
  ]),
  ['space', 32],
  ['newline', 128],
  ['esc', 140],
]);

/** The key that types a character, if the keyboard has one. */
export function keyFor(character: string): number | undefined {
  if (character === '\n') return NAMED_KEYS.get('enter');
  return character.length === 1 && character >= ' ' && character <= '~' ? character.charCodeAt(0) : undefined;
}
