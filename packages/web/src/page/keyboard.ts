import { keyFor, NAMED_KEYS } from '@n2t/emulator';

/** Hack's code for a key of the browser's, if it has one. */
export function codeOf(key: string, upperCase: boolean): number | undefined {
  if (key.length === 1) return keyFor(upperCase ? key.toUpperCase() : key);
  return NAMED_KEYS.get(key.replace(/^Arrow/, '').toLowerCase());
}

/** Hack knows one key at a time: the latest of those that are down. */
export class Keyboard {
  /** The course's games expect it. */
  upperCase = true;
  /** By the key itself, since what it types can change while it is down. */
  private readonly down = new Map<string, number>();

  constructor(private readonly tell: (code: number) => void) {}

  listenTo(element: HTMLElement): void {
    element.addEventListener('keydown', (event) => {
      const isShortcut = event.metaKey || (event.ctrlKey && !event.getModifierState('AltGraph'));
      const code = isShortcut ? undefined : codeOf(event.key, this.upperCase);
      if (code === undefined || event.defaultPrevented) return;
      event.preventDefault();
      if (!event.repeat) this.press(event.code, code);
    });
    element.addEventListener('keyup', (event) => this.release(event.code));
    element.addEventListener('blur', () => this.release(...this.down.keys()));
  }

  press(key: string, code: number): void {
    this.down.set(key, code);
    this.tell(code);
  }

  release(...keys: string[]): void {
    const before = this.down.size;
    for (const key of keys) this.down.delete(key);
    if (this.down.size < before) this.tell([...this.down.values()].at(-1) ?? 0);
  }
}
