// A Hack computer in HDL, from Nand and DFF up. RAM16K, Screen, Keyboard and ROM32K are left to the built-ins.

const times = (count: number, part: (index: number) => string): string[] =>
  Array.from({ length: count }, (_, index) => part(index));

function chip(name: string, inputs: string, outputs: string, parts: string[]): [string, string] {
  const pins = `  IN ${inputs};\n${outputs && `  OUT ${outputs};\n`}`;
  return [
    `${name}.hdl`,
    `CHIP ${name} {\n${pins}  PARTS:\n${parts.map((part) => `  ${part};\n`).join('')}}\n`,
  ];
}

const bitwise = (name: string, inputs: string, wires: (bit: number) => string): [string, string] =>
  chip(
    `${name}16`,
    inputs,
    'out[16]',
    times(16, (bit) => `${name}(${wires(bit)}, out=out[${bit}])`),
  );

/** The text of each file, by its name. */
export const HACK_CHIPS: Readonly<Record<string, string>> = Object.fromEntries([
  chip('Not', 'in', 'out', ['Nand(a=in, b=in, out=out)']),
  chip('And', 'a, b', 'out', ['Nand(a=a, b=b, out=n)', 'Not(in=n, out=out)']),
  chip('Or', 'a, b', 'out', ['Not(in=a, out=na)', 'Not(in=b, out=nb)', 'Nand(a=na, b=nb, out=out)']),
  chip('Xor', 'a, b', 'out', [
    'Nand(a=a, b=b, out=n)',
    'Nand(a=a, b=n, out=x)',
    'Nand(a=b, b=n, out=y)',
    'Nand(a=x, b=y, out=out)',
  ]),
  chip('Mux', 'a, b, sel', 'out', [
    'Not(in=sel, out=other)',
    'Nand(a=a, b=other, out=x)',
    'Nand(a=b, b=sel, out=y)',
    'Nand(a=x, b=y, out=out)',
  ]),
  chip('DMux', 'in, sel', 'a, b', [
    'Not(in=sel, out=other)',
    'And(a=in, b=other, out=a)',
    'And(a=in, b=sel, out=b)',
  ]),
  bitwise('Not', 'in[16]', (bit) => `in=in[${bit}]`),
  bitwise('And', 'a[16], b[16]', (bit) => `a=a[${bit}], b=b[${bit}]`),
  bitwise('Mux', 'a[16], b[16], sel', (bit) => `a=a[${bit}], b=b[${bit}], sel=sel`),
  chip(
    'Or8Way',
    'in[8]',
    'out',
    times(
      7,
      (at) => `Or(a=${at ? `any${at}` : 'in[0]'}, b=in[${at + 1}], out=${at < 6 ? `any${at + 1}` : 'out'})`,
    ),
  ),

  chip('HalfAdder', 'a, b', 'sum, carry', ['Xor(a=a, b=b, out=sum)', 'And(a=a, b=b, out=carry)']),
  chip('FullAdder', 'a, b, c', 'sum, carry', [
    'HalfAdder(a=a, b=b, sum=half, carry=first)',
    'HalfAdder(a=half, b=c, sum=sum, carry=second)',
    'Or(a=first, b=second, out=carry)',
  ]),
  chip(
    'Add16',
    'a[16], b[16]',
    'out[16]',
    times(
      16,
      (bit) =>
        `FullAdder(a=a[${bit}], b=b[${bit}], c=${bit ? `c${bit}` : 'false'}, sum=out[${bit}], carry=c${bit + 1})`,
    ),
  ),
  chip('Inc16', 'in[16]', 'out[16]', ['Add16(a=in, b[0]=true, b[1..15]=false, out=out)']),
  chip('ALU', 'x[16], y[16], zx, nx, zy, ny, f, no', 'out[16], zr, ng', [
    ...['x', 'y'].flatMap((pin) => [
      `Mux16(a=${pin}, b=false, sel=z${pin}, out=${pin}Kept)`,
      `Not16(in=${pin}Kept, out=${pin}Flipped)`,
      `Mux16(a=${pin}Kept, b=${pin}Flipped, sel=n${pin}, out=${pin}Ready)`,
    ]),
    'And16(a=xReady, b=yReady, out=both)',
    'Add16(a=xReady, b=yReady, out=sum)',
    'Mux16(a=both, b=sum, sel=f, out=result)',
    'Not16(in=result, out=flipped)',
    'Mux16(a=result, b=flipped, sel=no, out=out, out[0..7]=low, out[8..15]=high, out[15]=ng)',
    'Or8Way(in=low, out=anyLow)',
    'Or8Way(in=high, out=anyHigh)',
    'Or(a=anyLow, b=anyHigh, out=any)',
    'Not(in=any, out=zr)',
  ]),

  chip('Bit', 'in, load', 'out', [
    'Mux(a=held, b=in, sel=load, out=next)',
    'DFF(in=next, out=held, out=out)',
  ]),
  chip(
    'Register',
    'in[16], load',
    'out[16]',
    times(16, (bit) => `Bit(in=in[${bit}], load=load, out=out[${bit}])`),
  ),
  chip('PC', 'in[16], load, inc, reset', 'out[16]', [
    'Inc16(in=held, out=following)',
    'Mux16(a=held, b=following, sel=inc, out=counted)',
    'Mux16(a=counted, b=in, sel=load, out=loaded)',
    'Mux16(a=loaded, b=false, sel=reset, out=next)',
    'Register(in=next, load=true, out=held, out=out)',
  ]),

  chip('Memory', 'in[16], load, address[15]', 'out[16]', [
    'DMux(in=load, sel=address[14], a=toRam, b=toDevice)',
    'DMux(in=toDevice, sel=address[13], a=toScreen)',
    'RAM16K(in=in, load=toRam, address=address[0..13], out=word)',
    'Screen(in=in, load=toScreen, address=address[0..12], out=pixels)',
    'Keyboard(out=key)',
    'Mux16(a=pixels, b=key, sel=address[13], out=device)',
    'Mux16(a=word, b=device, sel=address[14], out=out)',
  ]),
  chip('CPU', 'inM[16], instruction[16], reset', 'outM[16], writeM, addressM[15], pc[15]', [
    'Mux16(a=instruction, b=result, sel=instruction[15], out=nextA)',
    'Mux(a=true, b=instruction[5], sel=instruction[15], out=loadA)',
    'ARegister(in=nextA, load=loadA, out=a, out[0..14]=addressM)',
    'And(a=instruction[15], b=instruction[4], out=loadD)',
    'DRegister(in=result, load=loadD, out=d)',
    'And(a=instruction[15], b=instruction[3], out=writeM)',
    'Mux16(a=a, b=inM, sel=instruction[12], out=y)',
    'ALU(x=d, y=y, zx=instruction[11], nx=instruction[10], zy=instruction[9], ny=instruction[8],\n' +
      '      f=instruction[7], no=instruction[6], out=result, out=outM, zr=zero, ng=negative)',
    'Mux(a=instruction[0], b=instruction[1], sel=zero, out=unlessNegative)',
    'Mux(a=unlessNegative, b=instruction[2], sel=negative, out=holds)',
    'And(a=instruction[15], b=holds, out=jump)',
    'PC(in=a, load=jump, inc=true, reset=reset, out[0..14]=pc)',
  ]),
  chip('Computer', 'reset', '', [
    'ROM32K(address=pc, out=instruction)',
    'CPU(inM=inM, instruction=instruction, reset=reset, outM=outM, writeM=writeM, addressM=addressM, pc=pc)',
    'Memory(in=outM, load=writeM, address=addressM, out=inM)',
  ]),
]);
