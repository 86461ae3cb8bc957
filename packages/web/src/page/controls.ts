// The buttons that move the program, and their keys.
import type { Goal, Layer } from '@n2t/debugger';
import type { DebugRequest } from '../messages';

export interface Control {
  readonly label: string;
  readonly explanation: string;
  readonly shortcut: string;
  readonly request: DebugRequest & { kind: 'go' };
}

export function controlsFor(layer: Layer): Control[] {
  const control = (
    label: string,
    shortcut: string,
    explanation: string,
    goal: Goal,
    backward = false,
  ): Control => ({
    label,
    shortcut,
    explanation,
    request: { kind: 'go', goal, backward },
  });
  return [
    control('Run back', 'Shift+F8', 'To the last breakpoint or watchpoint', { kind: 'run' }, true),
    control(
      'Back over',
      'Shift+F10',
      'One step back, over any call',
      { kind: 'step', layer, over: true },
      true,
    ),
    control('Back', 'Shift+F9', 'One step back', { kind: 'step', layer }, true),
    control('Step', 'F9', 'One step, into any call', { kind: 'step', layer }),
    control('Over', 'F10', 'One step, over any call', { kind: 'step', layer, over: true }),
    control('Out', 'F7', 'To the caller', { kind: 'out' }),
  ];
}

export function shortcutOf({ key, shiftKey, ctrlKey, metaKey }: KeyboardEvent): string {
  return `${ctrlKey || metaKey ? 'Ctrl+' : ''}${shiftKey ? 'Shift+' : ''}${key}`;
}
