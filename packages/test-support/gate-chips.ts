// The book's chips in HDL, down to Nand and DFF. They share nothing with the built-in chips, so each checks the other.
const each = (count, part) => Array.from({ length: count }, (_, index) => part(index)).join('\n');
const LETTERS = 'abcdefgh';

export function hdl(name, inputs, outputs, parts) {
  return `CHIP ${name} {\n${inputs && `IN ${inputs};\n`}${outputs && `OUT ${outputs};\n`}PARTS:\n${parts}\n}\n`;
}

const bitwise = (gate) => each(16, (i) => `${gate}(a=a[${i}], b=b[${i}], out=out[${i}]);`);

function ram(width, part) {
  const [low, sel] = [width - 3, `sel=address[${width - 3}..${width - 1}]`];
  const address = low > 0 ? `address=address[0..${low - 1}], ` : '';
  const ways = (wire) => [...LETTERS].map((letter, i) => `${letter}=${wire}${i}`).join(', ');
  return [
    `in[16], load, address[${width}]`,
    'out[16]',
    `DMux8Way(in=load, ${sel}, ${ways('load')});
    ${each(8, (i) => `${part}(in=in, load=load${i}, ${address}out=word${i});`)}
    Mux8Way16(${ways('word')}, ${sel}, out=out);`,
  ];
}

const CHIPS = {
  Not: ['in', 'out', 'Nand(a=in, b=in, out=out);'],
  And: ['a, b', 'out', 'Nand(a=a, b=b, out=n); Not(in=n, out=out);'],
  Or: ['a, b', 'out', 'Not(in=a, out=na); Not(in=b, out=nb); Nand(a=na, b=nb, out=out);'],
  Xor: ['a, b', 'out', 'Or(a=a, b=b, out=some); Nand(a=a, b=b, out=notAll); And(a=some, b=notAll, out=out);'],
  Mux: [
    'a, b, sel',
    'out',
    'Not(in=sel, out=n); Nand(a=a, b=n, out=x); Nand(a=b, b=sel, out=y); Nand(a=x, b=y, out=out);',
  ],
  DMux: ['in, sel', 'a, b', 'Not(in=sel, out=n); And(a=in, b=n, out=a); And(a=in, b=sel, out=b);'],
  Not16: ['in[16]', 'out[16]', each(16, (i) => `Not(in=in[${i}], out=out[${i}]);`)],
  And16: ['a[16], b[16]', 'out[16]', bitwise('And')],
  Or16: ['a[16], b[16]', 'out[16]', bitwise('Or')],
  Mux16: [
    'a[16], b[16], sel',
    'out[16]',
    each(16, (i) => `Mux(a=a[${i}], b=b[${i}], sel=sel, out=out[${i}]);`),
  ],
  Or8Way: [
    'in[8]',
    'out',
    each(7, (i) => `Or(a=${i ? `o${i}` : 'in[0]'}, b=in[${i + 1}], out=${i < 6 ? `o${i + 1}` : 'out'});`),
  ],
  Mux4Way16: [
    'a[16], b[16], c[16], d[16], sel[2]',
    'out[16]',
    `Mux16(a=a, b=b, sel=sel[0], out=low); Mux16(a=c, b=d, sel=sel[0], out=high);
    Mux16(a=low, b=high, sel=sel[1], out=out);`,
  ],
  Mux8Way16: [
    `${[...LETTERS].map((letter) => `${letter}[16]`).join(', ')}, sel[3]`,
    'out[16]',
    `Mux4Way16(a=a, b=b, c=c, d=d, sel=sel[0..1], out=low); Mux4Way16(a=e, b=f, c=g, d=h, sel=sel[0..1], out=high);
    Mux16(a=low, b=high, sel=sel[2], out=out);`,
  ],
  DMux4Way: [
    'in, sel[2]',
    'a, b, c, d',
    'DMux(in=in, sel=sel[1], a=low, b=high); DMux(in=low, sel=sel[0], a=a, b=b); DMux(in=high, sel=sel[0], a=c, b=d);',
  ],
  DMux8Way: [
    'in, sel[3]',
    [...LETTERS].join(', '),
    `DMux(in=in, sel=sel[2], a=low, b=high); DMux4Way(in=low, sel=sel[0..1], a=a, b=b, c=c, d=d);
    DMux4Way(in=high, sel=sel[0..1], a=e, b=f, c=g, d=h);`,
  ],
  HalfAdder: ['a, b', 'sum, carry', 'Xor(a=a, b=b, out=sum); And(a=a, b=b, out=carry);'],
  FullAdder: [
    'a, b, c',
    'sum, carry',
    'HalfAdder(a=a, b=b, sum=s, carry=x); HalfAdder(a=s, b=c, sum=sum, carry=y); Or(a=x, b=y, out=carry);',
  ],
  Add16: [
    'a[16], b[16]',
    'out[16]',
    each(
      16,
      (i) => `FullAdder(a=a[${i}], b=b[${i}], c=${i ? `c${i}` : 'false'}, sum=out[${i}], carry=c${i + 1});`,
    ),
  ],
  Inc16: ['in[16]', 'out[16]', 'Add16(a=in, b[0]=true, out=out);'],
  ALU: [
    'x[16], y[16], zx, nx, zy, ny, f, no',
    'out[16], zr, ng',
    `Mux16(a=x, b=false, sel=zx, out=x1); Not16(in=x1, out=x2); Mux16(a=x1, b=x2, sel=nx, out=x3);
    Mux16(a=y, b=false, sel=zy, out=y1); Not16(in=y1, out=y2); Mux16(a=y1, b=y2, sel=ny, out=y3);
    And16(a=x3, b=y3, out=both); Add16(a=x3, b=y3, out=sum); Mux16(a=both, b=sum, sel=f, out=r1);
    Not16(in=r1, out=r2); Mux16(a=r1, b=r2, sel=no, out=out, out[0..7]=low, out[8..15]=high, out[15]=ng);
    Or8Way(in=low, out=inLow); Or8Way(in=high, out=inHigh); Or(a=inLow, b=inHigh, out=some); Not(in=some, out=zr);`,
  ],
  Bit: ['in, load', 'out', 'Mux(a=held, b=in, sel=load, out=next); DFF(in=next, out=held, out=out);'],
  Register: ['in[16], load', 'out[16]', each(16, (i) => `Bit(in=in[${i}], load=load, out=out[${i}]);`)],
  PC: [
    'in[16], load, inc, reset',
    'out[16]',
    `Inc16(in=held, out=more); Mux16(a=held, b=more, sel=inc, out=n1); Mux16(a=n1, b=in, sel=load, out=n2);
    Mux16(a=n2, b=false, sel=reset, out=n3); Register(in=n3, load=true, out=held, out=out);`,
  ],
  RAM8: ram(3, 'Register'),
  RAM64: ram(6, 'RAM8'),
};

/** By name. */
export const GATE_CHIPS = Object.fromEntries(
  Object.entries(CHIPS).map(([name, fields]) => [name, hdl(name, ...fields)]),
);

/** With one connection to an input tied to a constant, or moved to bit 0. It may happen to change nothing. */
export function miswired(text, random) {
  const { outputs } = pinsIn(text);
  const places = [...text.matchAll(/(?<=[(, ](?:a|b|c|in|sel|load|address)=)\w+(\[\d+\])?(?=[,)])/g)].filter(
    ({ 0: wire, index }) =>
      !outputs.some(({ name }) => name === wire) && !/DMux\w*\([^)]*[^nl]=$/.test(text.slice(0, index)),
  );
  const { 0: wire, 1: brackets, index } = random.pick(places);
  const other = random.pick(['true', 'false', ...(brackets ? [wire.replace(brackets, '[0]')] : [])]);
  return text.slice(0, index) + other + text.slice(index + wire.length);
}

export function pinsIn(text) {
  const [inputs, outputs] = ['IN', 'OUT'].map((keyword) =>
    [...(text.match(`\\b${keyword} ([^;]*);`)?.[1] ?? '').matchAll(/([-\w]+)(?:\[(\d+)\])?/g)].map(
      ([, name, width = 1]) => ({ name, width: Number(width) }),
    ),
  );
  return { inputs, outputs };
}
