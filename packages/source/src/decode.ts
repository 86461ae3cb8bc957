type WideEncoding = 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const SAMPLE_BYTES = 4096;

/**
 * Decodes a file however an editor saved it. All of our languages are ASCII outside comments, so a legacy
 * code page need not be identified: any that keeps ASCII in place gives the same program.
 */
export function decode(bytes: Uint8Array): string {
  const wide = wideEncodingOf(bytes);
  if (wide === 'utf-32le' || wide === 'utf-32be') return decodeUtf32(bytes, wide === 'utf-32le');
  if (wide) return new TextDecoder(wide).decode(bytes);
  const text = new TextDecoder().decode(bytes);
  return text.includes('\uFFFD') ? decodeMixed(bytes) : text;
}

function wideEncodingOf(bytes: Uint8Array): WideEncoding | undefined {
  const startsWith = (...mark: number[]): boolean => mark.every((byte, index) => bytes[index] === byte);
  if (startsWith(0xff, 0xfe, 0, 0)) return 'utf-32le';
  if (startsWith(0, 0, 0xfe, 0xff)) return 'utf-32be';
  if (startsWith(0xff, 0xfe)) return 'utf-16le';
  if (startsWith(0xfe, 0xff)) return 'utf-16be';

  // Without a mark, UTF-16 shows in the zero that goes with each ASCII character.
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (!sample.includes(0)) return undefined;
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index % 2] += byte === 0 ? 1 : 0));
  if (Math.max(...zeros) < sample.length / 16) return undefined;
  if (zeros[1] > 4 * zeros[0]) return 'utf-16le';
  return zeros[0] > 4 * zeros[1] ? 'utf-16be' : undefined;
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = '';
  for (let offset = 0; offset + 4 <= bytes.length; offset += 4) {
    const point = view.getUint32(offset, littleEndian);
    text += point <= 0x10ffff ? String.fromCodePoint(point) : '\uFFFD';
  }
  return text;
}

/** Line by line, since a UTF-8 file may have had a comment pasted in from elsewhere. */
function decodeMixed(bytes: Uint8Array): string {
  const utf8 = new TextDecoder();
  const western = new TextDecoder('windows-1252');
  let text = '';
  let start = 0;
  for (let end = 1; end <= bytes.length; end++) {
    if (end < bytes.length && bytes[end - 1] !== LINE_FEED && bytes[end - 1] !== CARRIAGE_RETURN) continue;
    const line = bytes.subarray(start, end);
    const decoded = utf8.decode(line);
    text += decoded.includes('\uFFFD') ? western.decode(line).replace(/^ï»¿/, '') : decoded;
    start = end;
  }
  return text;
}
