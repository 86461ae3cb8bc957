import { SCREEN_HEIGHT, SCREEN_WIDTH, screenPixels } from '@n2t/emulator';
import { encode } from 'fast-png';

export function screenshotOf(ram: Int16Array): Uint8Array {
  return encode({
    width: SCREEN_WIDTH,
    height: SCREEN_HEIGHT,
    data: screenPixels(ram),
    channels: 1,
    depth: 8,
  });
}
