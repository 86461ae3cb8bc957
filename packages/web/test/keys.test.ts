import { codeOf } from '../src/page/keyboard';
import { KeyQueue } from '../src/worker/key-queue';

test('the browser’s keys have Hack’s codes', () => {
  const keys = [
    'a',
    'A',
    ' ',
    '~',
    'Enter',
    'Backspace',
    'ArrowLeft',
    'ArrowDown',
    'PageUp',
    'Delete',
    'Escape',
    'F1',
    'F12',
  ];
  expect(keys.map((key) => codeOf(key, true))).toEqual([
    65, 65, 32, 126, 128, 129, 130, 133, 136, 139, 140, 141, 152,
  ]);
  expect(['a', 'é', 'Shift', 'Tab', 'F13'].map((key) => codeOf(key, false))).toEqual([
    97,
    undefined,
    undefined,
    undefined,
    undefined,
  ]);
});

test('keys that overlap, or come too fast to be seen, are spread out', () => {
  const queue = new KeyQueue();
  for (const code of [65, 66, 66, 0]) queue.add(code);
  const changes = Array.from({ length: 200 }, (_, now) => [now, queue.take(now)]).filter(
    ([, code]) => code !== undefined,
  );
  expect(changes).toEqual([
    [0, 65],
    [60, 0],
    [80, 66],
    [140, 0],
  ]);
});
