import { KBD, SCREEN } from '@n2t/hack';

export const SCREEN_WIDTH = 512;
export const SCREEN_HEIGHT = 256;

/** 32-bit FNV-1a over the screen, one unsigned word a step, in hexadecimal. */
export function screenHash(ram: ArrayLike<number>): string {
  let hash = 0x811c9dc5;
  for (let address = SCREEN; address < KBD; address++)
    hash = Math.imul(hash ^ (ram[address] & 0xffff), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

/** A byte a pixel, row by row: 0 is black and 255 white. */
export function screenPixels(ram: ArrayLike<number>): Uint8Array {
  return Uint8Array.from({ length: SCREEN_WIDTH * SCREEN_HEIGHT }, (_, pixel) =>
    (ram[SCREEN + (pixel >> 4)] >> (pixel & 15)) & 1 ? 0 : 255,
  );
}
