import { renderDiagnostic, SourceFile, unwrap } from '@n2t/source';
import { HACK_CHIPS } from '#test/hack-chips';
import { damage, forSeeds } from '#test/random';
import { elaborate, loadChip } from '../src';

function load(files, options) {
  const sources = Object.entries(files).map(([name, text]) => new SourceFile(name, text));
  const library = {
    find: (name) => sources.find(({ stem }) => stem.toLowerCase() === name.toLowerCase()),
    names: () => sources.map(({ stem }) => stem),
  };
  return loadChip(sources[0], library, options);
}

const top = (parts, pins = 'IN a, b[16]; OUT out;') => ({
  'Top.hdl': `CHIP Top { ${pins} PARTS:\n${parts}\n}`,
});
const USES_ALL = 'Or8Way(in=b[0..7], out=any); And(a=a, b=any, out=out);';
const said = (...given) =>
  load(...given).diagnostics.map(({ severity, message, notes = [], help }) =>
    [`${severity}: ${message}`, ...notes, help].filter(Boolean).join(' | '),
  );

test.each([
  [
    'Nto(in=a, out=out);',
    'there is no chip named Nto | if it is your own, put Nto.hdl in the same folder, or name its folder with --chips | did you mean Not?',
  ],
  ['Mux(a=a, b=a, select=a, out=out);', 'Mux has no pin named select | Mux takes a, b, sel, and gives out'],
  [
    'Not(a=in, out=out);',
    "Not has no pin named a | Not takes in, and gives out | the part's pin goes on the left: in=a",
  ],
  [
    'Not(in=b, out=out);',
    "Not's in has 1 bit, but b has 16 bits | use Not16 for all 16 bits, or name the bits that you mean, as in b[0]",
  ],
  ['Not(in=b[16], out=out);', 'b[16] has no bit 16 | its bits are numbered from 0, the lowest, to 15'],
  ['Or8Way(in=b[7..0], out=out);', 'a range of bits starts with the lower number | write b[0..7]'],
  [
    'Not16(in=b, out=c); Not(in=c[3], out=out);',
    'c is an internal pin, so it cannot be read in pieces | take the bits at the part that writes it, as in out[3]=cBits, and read that',
  ],
  [
    'Not(in=a, out=notA); Not(in=nota, out=out);',
    'nota has no source: it is not an input, and no part writes it | did you mean notA?',
  ],
  [
    'Not(in=a, out=out); Not(in=a, out=out);',
    'out already has a source, and a pin can have only one | to choose between two values, use a Mux',
  ],
  [
    'Not(in=a, out=out); Not(in=out, out=c);',
    'out is an output of this chip, so a part cannot read it | have the part that writes out write a second pin too, as in out=out, out=outCopy, and read that',
  ],
  [
    'Not(in=a, out=a);',
    "a is an input of this chip, so a part cannot write it | give the part's output a new name",
  ],
  ['Top(a=a, out=out);', 'Top contains itself | a chip has to be built from simpler chips'],
  [
    'And(a=a, b=z, out=x); Not(in=x, out=y); Or(a=y, b=b[0], out=z, out=out);',
    'these parts feed each other in a loop with no clock in it | And writes x | from that, Not writes y | from that, Or writes z | and that goes back into the And | a value can come back only through a clocked chip, such as DFF, Bit or Register',
  ],
  [
    'Not(in=1, out=out);',
    'expected a name, not 1 | the constants are true and false, which fit a bus of any width',
  ],
  ['Not(in=a, out=out)', 'expected ; here'],
])('%s', (parts, message) => expect(said(top(parts))).toEqual([`error: ${message}`]));

test('every mistake is reported in one run, in the parts too', () => {
  const files = {
    ...top('Not(in=b, out=x); Mine(in=x, out=y); Foo(in=y, out=z); And(a=z, b=w, out=out);'),
    'Mine.hdl': 'CHIP Mine { IN in; OUT out; PARTS: Not(i=in, out=out); }',
  };
  expect(
    load(files).diagnostics.map(({ at }) => `${at.file.stem} ${at.file.text.slice(at.start, at.end)}`),
  ).toEqual(['Mine i', 'Top in=b', 'Top Foo', 'Top w']);
  expect(said(top('Not(in=, out=x); Not(in=a out=y); Not(in=a, out=out);'))).toHaveLength(2);
});

test('what is left unconnected gets a warning', () => {
  expect(said(top('And(a=a, out=out[1]);', 'IN a, b; OUT out[4];'))).toEqual([
    'warning: no part reads the input b',
    'warning: no part writes out[0], out[2..3], so it is always 0',
    'warning: the input b of this And is not connected, so it is always 0 | if that is meant, write b=false',
  ]);
});

test.each([
  [
    'hyphens, and bits that are thrown away',
    'Not16(in=b, out[15]=false, out[0]=low-bit); And(a=a, b=low-bit, out=out);',
    true,
  ],
  [
    'a loop through a clock, with the parts in any order',
    'DFF(in=x, out=y, out=out); Mux(a=y, b=b[0], sel=a, out=x);',
    true,
  ],
  [
    'commas and spaces of the web IDE',
    USES_ALL.replace('[0..7]', ' [0 .. 7]').replace('=out)', '=out,)'),
    false,
  ],
  ['a stray bracket', USES_ALL.replaceAll('any', 'any]'), true],
  ['underscores', USES_ALL.replaceAll('any', 'any_bit'), false],
])('it takes %s', (_, parts, isOfficial) => {
  expect(said(top(parts))).toEqual([]);
  expect(load(top(parts), { official: true }).value !== undefined).toBe(isOfficial);
});

test('two paths through one part are no loop, though the Java simulator says so', () => {
  const files = {
    ...top('Two(p=a, q=x, notP=x, notQ=out);', 'IN a; OUT out;'),
    'Two.hdl': 'CHIP Two { IN p, q; OUT notP, notQ; PARTS: Not(in=p, out=notP); Not(in=q, out=notQ); }',
  };
  expect(said(files)).toEqual([]);
  expect(said(files, { official: true })[0]).toContain('the Java simulator finds a circle');
});

test('a chip that is too large is refused without being built', () => {
  const level = (depth) => [
    `L${depth}.hdl`,
    `CHIP L${depth} { IN in; OUT out; PARTS: ${depth > 0 ? `L${depth - 1}` : 'Not'}(in=in, out=x); ${depth > 0 ? `L${depth - 1}` : 'Not'}(in=x, out=out); }`,
  ];
  const chip = unwrap(load(Object.fromEntries(Array.from({ length: 40 }, (_, index) => level(39 - index)))));
  expect(renderDiagnostic(elaborate(chip).diagnostics[0])).toContain(
    'L39 comes to 1,099,511,627,776 gates, and the limit is 6,000,000',
  );
});

test('a damaged chip gets diagnostics or runs, and nothing is thrown', () => {
  forSeeds(200, (random) => {
    const name = random.pick(Object.keys(HACK_CHIPS));
    const { value, diagnostics } = load({ [name]: damage(HACK_CHIPS[name], random) });
    if (value) expect(elaborate(value).value).toBeDefined();
    else expect(diagnostics.some(({ severity }) => severity === 'error')).toBe(true);
  });
});
