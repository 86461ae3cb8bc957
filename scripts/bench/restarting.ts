import { encodeCompute, type Rom } from '@n2t/hack';

const HALTS = ['Sys.halt', 'sys.halt'];

export function haltOf({ labels }: Rom): number | undefined {
  return HALTS.map((name) => labels.get(name)).find((address) => address !== undefined);
}

/** For a long run of the same work: `Sys.halt` jumps to the start, and loses the label at which a run would end. */
export function restarting(rom: Rom): Rom {
  const halt = haltOf(rom);
  if (halt === undefined) return rom;
  const words = new Uint16Array(Math.max(rom.words.length, halt + 2));
  words.set(rom.words);
  words.set([0, encodeCompute('', '0', 'JMP')], halt);
  return { ...rom, words, labels: new Map([...rom.labels].filter(([name]) => !HALTS.includes(name))) };
}
