import { Circuit } from '@n2t/hardware';
import { isFault, verifyChip } from '@n2t/verify';
import { COMPUTER_CHIPS } from '#test/computer-chips';
import { GATE_CHIPS, hdl, miswired, pinsIn } from '#test/gate-chips';
import { GateEvaluator } from '#test/gate-evaluator';
import { forSeeds } from '#test/random';
import { chipFrom } from '#test/random-chips';
import { SPECIFICATIONS } from '../src/chips/specifications';

const CHIPS = { ...GATE_CHIPS, ...COMPUTER_CHIPS };

function changed(name, right, wrong) {
  expect(CHIPS[name]).toContain(right);
  return { [name]: CHIPS[name].replace(right, wrong) };
}

const verdictOn = (name, own) => verifyChip(chipFrom(name, own));
const judgementOn = (name, own) => verdictOn(name, own).chips.at(-1).judgement;
const faultsIn = ({ chips }) => chips.filter(isFault).map(({ chip }) => chip.name);

/** Parts that make `rare` 1 only while a bus has one value. */
function detector(bus, value) {
  const masks = Array.from({ length: 16 }, (_, bit) => `${bit}]=${Boolean((value >> bit) & 1)}`);
  return `Not16(in=${bus}, out=inverse); Not16(${masks.map((mask) => `in[${mask}`)}, out=notWanted);
    And16(a=${bus}, b=notWanted, out=extra); And16(a=inverse, ${masks.map((mask) => `b[${mask}`)}, out=lacking);
    Or16(a=extra, b=lacking, out[0..7]=wrongLow, out[8..15]=wrongHigh);
    Or8Way(in=wrongLow, out=p); Or8Way(in=wrongHigh, out=q); Or(a=p, b=q, out=common); Not(in=common, out=rare);`;
}

test('a computer of Nands is proved right, chip by chip', () => {
  const { chips } = verdictOn('Computer', CHIPS);
  expect(chips.map(({ chip }) => chip.name)).toEqual(
    expect.arrayContaining(['Not', 'ALU', 'PC', 'CPU', 'Memory']),
  );
  expect(new Set(chips.map(({ judgement }) => judgement.status))).toEqual(new Set(['exhausted', 'proved']));
});

test.each(['RAM8', 'RAM64'])('%s is proved', (name) => {
  expect(judgementOn(name, GATE_CHIPS)).toEqual({ status: 'proved' });
});

test('pins may come in any order, in a chip and in its parts', () => {
  const own = {
    ...changed('Mux16', 'a[16], b[16], sel', 'sel, b[16], a[16]'),
    ...changed('PC', 'load, inc, reset', 'reset, load, inc'),
  };
  expect(verdictOn('PC', own).chips.map(({ judgement }) => judgement.status)).toEqual(['proved', 'proved']);
});

test('on miswired chips, every verdict holds gate by gate', () => {
  forSeeds(200, (random) => {
    const name = random.pick(Object.keys(GATE_CHIPS).filter((each) => each !== 'RAM64'));
    const own = { [name]: miswired(GATE_CHIPS[name], random) };
    const { inputs, outputs } = pinsIn(own[name]);
    const { status, failure } = judgementOn(name, own);
    const steps =
      failure?.steps ??
      random.times(100, () => Object.fromEntries(inputs.map((pin) => [pin.name, random.word()])));
    const [actual, expected] = [own, {}].map((chips) => {
      const gates = new GateEvaluator(name, chips);
      const read = () =>
        Object.fromEntries(outputs.map((pin) => [pin.name, (gates.get(pin.name) << 16) >> 16]));
      return steps.map((step) => {
        for (const [pin, value] of Object.entries(step)) gates.set(pin, value);
        const before = read();
        gates.cycle();
        return { before, after: read() };
      });
    });
    expect(status).not.toBe('tested');
    if (!failure) return expect(actual).toEqual(expected);
    const seen = [actual, expected].map((rows) => rows.at(-1)[failure.moment][failure.pin]);
    expect(seen).toEqual([failure.actual, failure.expected]);
  });
});

// Trials come first and catch most mistakes, so this is what shows that the proofs would not let them by.
test('a miswired chip is proved exactly when no trial finds a mistake in it', () => {
  forSeeds(120, (random) => {
    const name = random.pick(['ALU', 'Register', 'PC', 'RAM8', 'RAM64', 'CPU', 'CPU', 'Memory']);
    const own = { [name]: miswired(CHIPS[name], random) };
    const { isProved } = SPECIFICATIONS.get(name)
      .benchFor(new Circuit(chipFrom(name, own)))
      .prove();
    expect(judgementOn(name, own).status).toBe(isProved ? 'proved' : 'wrong');
  });
});

test.each([
  ['Xor', 'b=notAll', 'b=true', 'with a=1, b=1, out is 1 and should be 0'],
  ['ALU', 'b=inHigh', 'b=false', expect.stringMatching(/zr is 1 and should be 0$/)],
  [
    'Inc16',
    'Add16(a=in, b[0]=true',
    `${detector('in', 12345)} Add16(a=in, b[0]=common`,
    'with in=12345, out is 12345 and should be 12346',
  ],
  [
    'PC',
    'Mux16(a=held, b=more, sel=inc',
    `${detector('held', 12345)} And(a=inc, b=common, out=up); Mux16(a=held, b=more, sel=up`,
    'in cycle 2, with in=0, load=0, inc=1, reset=0, out is 12345 and should be 12346 after the clock',
  ],
  [
    'RAM64',
    'load=load5, address=address[0..2]',
    'load=load5, address[0..1]=address[0..1]',
    expect.stringMatching(/^in cycle 2, with in=0, load=0, address=4[0-7], out is 1 and should be 0 before/),
  ],
  [
    'RAM8',
    'DMux8Way(in=load',
    `${detector('in', 12345)} And(a=load, b=common, out=write); DMux8Way(in=write`,
    'with in=12345, load=1, address=0, out is 0 and should be 12345 after the clock',
  ],
  ['Not', 'b=in', 'b=clk', 'with in=1, out is 1 and should be 0 between tick and tock'],
  [
    'Memory',
    'address=address[0..12]',
    'address[0]=address[1], address[1]=address[0], address[2..12]=address[2..12]',
    expect.stringMatching(/the Screen's address is [12] and should be [12]/),
  ],
  [
    'Memory',
    'd=key',
    'd=false',
    'with in=0, load=0, address=24576, key=1, out is 0 and should be 1 before the clock',
  ],
  ['CPU', 'b=instruction[1]', 'b=false', '`D;JEQ` with D=0 does not jump'],
  [
    'CPU',
    'And(a=instruction[15], b=instruction[3]',
    'And(a=true, b=instruction[3]',
    '`@8` writes M, and should not',
  ],
  ['CPU', 'And(a=instruction[15], b=holds', 'And(a=true, b=holds', '`@2` at address 0 goes on to 0, not 1'],
  ['CPU', 'reset=reset', 'reset=false', '`D` with D=0 and reset=1 at address 0 goes on to 1, not 0'],
  [
    'CPU',
    'And(a=instruction[15], b=instruction[4], out=loadD);',
    `${detector('inM', 12345)} And(a=instruction[15], b=instruction[4], out=toD); And(a=toD, b=common, out=loadD);`,
    '`D=A` with A=0 and inM=12345 leaves 1 in the DRegister, not 0',
  ],
  ['Computer', 'load=writeM', 'load=false', '`M=D` with D=0 does not write M'],
])('%s with "%s" changed fails in its simplest case', (name, right, wrong, message) => {
  const own = { ...(name === 'Computer' && COMPUTER_CHIPS), ...changed(name, right, wrong) };
  expect(judgementOn(name, own).failure?.message).toEqual(message);
});

test('what the book leaves open is not judged', () => {
  const cpu = CHIPS.CPU.replace('out=outM, ', '').replace(
    'out=writeM);',
    'out=writeM, out=writes); Mux16(a=true, b=result, sel=writes, out=outM);',
  );
  expect(judgementOn('CPU', { CPU: cpu })).toEqual({ status: 'proved' });
});

test('a chip that is right in an unusual way is tested, and not called proved', () => {
  const late = hdl(
    'Bit',
    'in, load',
    'out',
    `DFF(in=in, out=lastIn); DFF(in=load, out=lastLoad); DFF(in=now, out=lastOut);
    Mux(a=lastOut, b=lastIn, sel=lastLoad, out=now, out=out);`,
  );
  expect(judgementOn('Bit', { Bit: late }).status).toBe('tested');
});

describe('blame', () => {
  const wrongOr8Way = changed('Or8Way', 'b=in[7]', 'b=in[6]');

  test('goes to the deepest wrong part, and not to the chips on top of it', () => {
    const verdict = verdictOn('ALU', { ...GATE_CHIPS, ...wrongOr8Way });
    expect(faultsIn(verdict)).toEqual(['Or8Way']);
    expect(verdict.asBuilt.failure.pin).toBe('zr');
  });

  test('goes to a chip too if it has a mistake of its own', () => {
    const own = { ...GATE_CHIPS, ...wrongOr8Way, ...changed('ALU', 'out[15]=ng', 'out[14]=ng') };
    expect(faultsIn(verdictOn('ALU', own))).toEqual(['Or8Way', 'ALU']);
  });

  test('does not go to a Computer for its CPU', () => {
    const verdict = verdictOn('Computer', { ...COMPUTER_CHIPS, ...changed('CPU', 'inc=true', 'inc=false') });
    expect(faultsIn(verdict)).toEqual(['CPU']);
  });

  test('goes to a part with no parts, and to a loop that it hides', () => {
    const own = {
      Not: hdl('Not', 'in', 'out', ''),
      And: hdl('And', 'a, b', 'out', 'Not(in=x, out=y); Nand(a=a, b=y, out=x, out=out);'),
    };
    expect(verdictOn('And', own).chips.map(({ judgement }) => judgement.reason)).toEqual([
      'Not has no parts yet',
      'once its parts work, these parts feed each other in a loop with no clock in it',
    ]);
  });
});

test.each([
  ['Xor', hdl('Xor', 'a, b', 'out', ''), 'Xor has no parts yet'],
  ['Xor', 'CHIP Xor { IN a, b; OUT out; BUILTIN Xor; }', 'this Xor is BUILTIN'],
  ['Nor', hdl('Nor', 'a, b', 'out', 'Or(a=a, b=b, out=out);'), 'Nor is not a chip of the course'],
  ['Or', hdl('Or', 'x, y', 'out', 'Nand(a=x, b=y, out=out);'), "this Or has other pins than the course's"],
  ['DFF', hdl('DFF', 'in', 'out', 'Not(in=in, out=out);'), 'the course gives DFF ready made'],
])('%s is refused, with a reason', (name, text, message) => {
  expect(() => verdictOn(name, { [name]: text })).toThrow(message);
});

test.each([
  ['Xor', GATE_CHIPS, { nands: 6, builtIns: {}, longestPath: 4 }],
  ['Xor', { Xor: GATE_CHIPS.Xor }, { nands: 1, builtIns: { Or: 1, And: 1 }, longestPath: 2 }],
  ['Register', GATE_CHIPS, { nands: 64, builtIns: { DFF: 16 }, longestPath: 3 }],
])('the size of %s', (name, own, size) => {
  expect(verdictOn(name, own).size).toEqual(size);
});
