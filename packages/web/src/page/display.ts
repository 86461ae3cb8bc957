import { SCREEN_HEIGHT, SCREEN_WIDTH } from '@n2t/emulator';

/** As words, whatever the byte order. */
const [WHITE, BLACK] = new Uint32Array(Uint8Array.of(255, 255, 255, 255, 0, 0, 0, 255).buffer);
const WORD_BITS = 16;

/** The Hack screen on a canvas. Only the words that have changed are drawn again. */
export class Display {
  readonly canvas = Object.assign(document.createElement('canvas'), {
    width: SCREEN_WIDTH,
    height: SCREEN_HEIGHT,
    tabIndex: 0,
    ariaLabel: 'The Hack screen. While it has the focus, keys go to the program.',
  });
  private readonly image = new ImageData(SCREEN_WIDTH, SCREEN_HEIGHT);
  private readonly pixels = new Uint32Array(this.image.data.buffer);
  private shown: Int16Array | undefined;

  draw(screen: Int16Array): void {
    const { pixels, shown } = this;
    let hasChanged = false;
    screen.forEach((word, index) => {
      if (word === shown?.[index]) return;
      hasChanged = true;
      for (let bit = 0; bit < WORD_BITS; bit++)
        pixels[index * WORD_BITS + bit] = (word >> bit) & 1 ? BLACK : WHITE;
    });
    this.shown = screen;
    if (hasChanged) this.canvas.getContext('2d')?.putImageData(this.image, 0, 0);
  }
}
