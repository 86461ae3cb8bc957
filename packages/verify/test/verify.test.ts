import { placeOf, SourceFile, textOf, unwrap } from '@n2t/source';
import { linkSources, translateSources } from '@n2t/toolchain';
import { printCommand } from '@n2t/vm';
import { compile } from 'n2t';
import { damage, forSeeds } from '#test/random';
import { randomJack } from '#test/random-jack';
import { randomProgram } from '#test/random-vm';
import { lines } from '#test/sources';
import { levelOf, readAssembly, verify } from '../src';
import { translateAsStudent, withoutComments, withoutNames } from './student';

const sourcesOf = (files) => Object.entries(files).map(([name, text]) => new SourceFile(name, text));

function check(files, assembly, options) {
  const text = unwrap(readAssembly(new SourceFile('Out.asm', assembly)));
  return verify(
    unwrap(linkSources(sourcesOf(files), { level: levelOf(text), manyStatics: true })),
    text,
    options,
  );
}

const PROGRAM = {
  'Sys.vm': lines(
    'function Sys.init 0; push constant 3000; pop pointer 0; push constant 4010; pop pointer 1; ' +
      'push constant 7; call Left.keep 1; pop temp 0; push constant 9; call Right.keep 1; pop temp 1; ' +
      'call Left.kept 0; pop that 0; push constant 4; call Main.sum 1; pop that 1; ' +
      'push constant 5; call Main.fibonacci 1; neg; pop this 2; call Main.small 0; pop this 3; label END; goto END',
  ),
  'Left.vm': lines(
    'function Left.keep 0; push argument 0; pop static 0; push constant 1; return; function Left.kept 0; push static 0; return',
  ),
  'Right.vm': lines('function Right.keep 0; push argument 0; pop static 0; push constant 2; return'),
  'Main.vm': lines(
    'function Main.sum 2; label LOOP; push local 1; push argument 0; add; pop local 1; ' +
      'push argument 0; push constant 1; sub; pop argument 0; push argument 0; push constant 0; eq; if-goto DONE; ' +
      'goto LOOP; label DONE; push local 1; return; ' +
      'function Main.fibonacci 0; push argument 0; push constant 2; lt; if-goto DONE; ' +
      'push argument 0; push constant 2; sub; call Main.fibonacci 1; ' +
      'push argument 0; push constant 1; sub; call Main.fibonacci 1; add; return; label DONE; push argument 0; return; ' +
      'function Main.small 0; push constant 3; push constant 8; lt; return',
  ),
};
const STYLES = ['comments', 'symbols', 'bare'];

describe.each(STYLES)('a student’s translation with %s', (style) => {
  test('agrees when it is right', () => {
    expect(check(PROGRAM, translateAsStudent(PROGRAM, { style }))).toMatchObject({
      status: 'agreed',
      method: style === 'bare' ? 'writes' : style,
    });
  });

  test.each([
    [
      'restore order',
      'Left.vm:5',
      'after `return` in Left.keep, THAT is 3000 and should be 4010: the saved pointers look swapped',
    ],
    [
      'save order',
      'Sys.vm:7',
      'the saved THAT (RAM[266]) is 3000 and should be 4010: the saved pointers look swapped',
    ],
    ['late return address', 'Left.vm:8', 'the result has overwritten the return address'],
    ['shared statics', 'Right.vm:3', 'static Left.0 is 9 and should be 7: it shares its word with Right.0'],
    ['locals not zeroed', 'Main.vm:1', 'the locals are not zeroed'],
    ['one label for comparisons', /Main.vm:(13|22)/, 'is not unique'],
    ['unscoped labels', 'Main.vm:14', 'is not unique'],
    ['one return label', /Main.vm:(33|36)/, 'is not unique'],
    ['goto unscoped', 'Main.vm:15', 'there is no label'],
    ['swapped sub', 'Main.vm:9', 'is -3 and should be 3: the operands look swapped'],
    ['swapped comparison', 'Main.vm:22', 'the operands look swapped'],
    ['true is 1', /Main.vm:(13|40)/, 'is 1 and should be -1: true is not 1'],
    ['neg is not', 'Sys.vm:19', 'that is what `not` gives'],
    ['if-goto on positive', 'Main.vm:14', 'it should jump on -1'],
    ['if-goto keeps its value', 'Main.vm:14', /SP is \d+ and should be|leaves, in which SP is 269/],
    ['ARG off by one', 'Sys.vm:7', 'ARG is 262 and should be 261'],
    ['temp base', 'Sys.vm:8', 'temp 0 is 0 and should be 1: the value went to RAM[6]'],
    ['temp as scratch', 'Left.vm:5', 'the translation uses temp for its own ends'],
    [
      'base not followed',
      'Sys.vm:13',
      /that 0 \(RAM\[4010\]\) is 0 and should be 7: the value went to RAM\[4\]/,
    ],
    ['no bootstrap', 'the start', 'the bootstrap looks missing'],
    [
      'bootstrap without a call',
      'the start',
      /without a frame|does not get to Sys.init first, with SP at 261$/,
    ],
  ])('has the bug “%s” placed at %s', (bug, place, message) => {
    const { status, finding } = check(PROGRAM, translateAsStudent(PROGRAM, { style, bug }));
    // With no names to go by, a fault that the program gets over is none.
    if (style === 'bare' && bug === 'if-goto keeps its value') return expect(status).toBe('agreed');
    expect(status).toBe('parted');
    // And a wrong jump may show only later, so that all there is to expect is a range that has it.
    if (style === 'bare' && bug === 'if-goto on positive')
      return expect(finding.range.map(({ command }) => placeOf(command.span))).toEqual([
        'Main.vm:17',
        'Sys.vm:18',
      ]);
    expect(`${finding.site ? placeOf(finding.site.command.span) : 'the start'} ${finding.message}`).toMatch(
      message,
    );
    expect(finding.site ? placeOf(finding.site.command.span) : 'the start').toMatch(place);
  });
});

test('a comparison that has the right answer only for a moment is the one blamed', () => {
  const files = { 'A.vm': lines('push constant 2; push constant 3; lt; push constant 7; and; pop temp 0') };
  const { finding } = check(
    files,
    translateAsStudent(files, { bug: 'swapped comparison', style: 'symbols' }),
    { set: [[0, 256]] },
  );
  expect(finding.message).toBe(
    'after `lt`, the top of the stack (RAM[256]) is 0 and should be -1: the operands look swapped',
  );
});

test('the instruction to look at is the one that wrote the wrong value', () => {
  const { finding } = check(PROGRAM, translateAsStudent(PROGRAM, { bug: 'swapped sub' }));
  expect(textOf(finding.instruction)).toBe('M=D-M');
});

test('without comments, the range of commands is named', () => {
  const { finding } = check(PROGRAM, translateAsStudent(PROGRAM, { bug: 'swapped sub', style: 'symbols' }));
  expect(finding.range.map(({ command }) => printCommand(command))).toEqual(['push local 1', 'goto LOOP']);
});

test.each([
  ['numbered', (line) => `12: ${line}`],
  ['the parser’s names', (line) => line.replace(/^(push|pop) /, (word) => `C_${word.toUpperCase()}`)],
  ['ruled', (line) => `--- vm command: ${line} ---`],
  ['a list', (line) => JSON.stringify(line.split(' '))],
  ['the source’s own comments', (line) => `${line} // and then add`],
])('comments are read when they are %s', (_, comment) => {
  expect(check(PROGRAM, translateAsStudent(PROGRAM, { comment }))).toMatchObject({
    status: 'agreed',
    method: 'comments',
  });
});

test('comments below their code are not gone by', () => {
  const files = { 'A.vm': lines('push constant 7; push constant 8; add') };
  const push = (value) => `@${value}; D=A; @SP; AM=M+1; A=A-1; M=D // push constant ${value}`;
  const assembly = lines(`${push(7)}; ${push(8)}; @SP; AM=M-1; D=M; A=A-1; M=D+M // add`);
  expect(check(files, assembly, { set: [[0, 256]] })).toMatchObject({ status: 'agreed', method: 'writes' });
});

describe('project 7', () => {
  const files = { 'A.vm': lines('push constant 7; push constant 8; add; pop local 1') };
  const set = [
    [0, 256],
    [1, 300],
  ];

  test('a translation may keep the top of the stack in D', () => {
    const assembly = lines(
      '// push constant 7; @7; D=A; // push constant 8; @SP; AM=M+1; A=A-1; M=D; @8; D=A; ' +
        '// add; @SP; AM=M-1; D=D+M; // pop local 1; @LCL; A=M+1; M=D',
    );
    expect(check(files, assembly, { set }).status).toBe('agreed');
    expect(check(files, assembly.replace('M+1\nM=D', 'M\nM=D'), { set }).status).toBe('parted');
  });

  test('a write to the wrong segment is found at once, even if it leaves the right one as it should be', () => {
    const clear = { 'A.vm': lines('push constant 0; pop local 0; push argument 0') };
    const { finding } = check(clear, translateAsStudent(clear).replace('@LCL', '@ARG'), {
      set: [...set, [2, 400], [400, 3]],
    });
    expect(finding.message).toBe('after `pop local 0`, RAM[400] is 0 and should be 3');
  });

  test('a bootstrap is a mistake without a Sys.init', () => {
    const { finding } = check(files, translateAsStudent(files, { bug: 'needless bootstrap' }), { set });
    expect(finding.message).toBe(
      'at the start, the assembly jumps to Sys.init: it has a bootstrap, and the program has no Sys.init',
    );
  });

  test('running on into other code is a mistake', () => {
    const { finding } = check(files, `${translateAsStudent(files)}\n(HELPER)\n@SP\nM=M-1`, { set });
    expect(finding.message).toBe(
      'after `pop local 1`, the assembly runs on, and then SP is 255 and should be 256',
    );
  });

  test('assembly that was cut short is said to be', () => {
    const { finding } = check(
      files,
      translateAsStudent(files, { style: 'symbols' }).split('\n').slice(0, 14).join('\n'),
      { set },
    );
    expect(finding.message).toMatch(/the state that `add` leaves.*the assembly ends here/);
  });

  test('a comparison that overflows is told from swapped operands', () => {
    const far = { 'A.vm': lines('push constant 20000; push constant 20000; neg; gt') };
    expect(check(far, translateAsStudent(far), { set }).finding.message).toMatch('x-y overflows');
  });
});

describe('what is said has been confirmed', () => {
  const set = [
    [0, 256],
    [1, 300],
  ];
  /** Of a student's translation of these commands, after a change. */
  const verdictOn = (commands, change, style = 'symbols', options = { set }) => {
    const files = { 'A.vm': lines(commands) };
    return check(files, change(translateAsStudent(files, { style })), options);
  };
  const replacing = (right, wrong) => (assembly) =>
    assembly.replaceAll(lines(right).trim(), lines(wrong).trim());

  test.each(['pop local 0', 'pop local 0; pop local 1; pop local 2'])(
    'temp as scratch in %s leaves the local right',
    (pops) => {
      const { finding } = verdictOn(
        `push constant 8; push constant 9; push constant 10; ${pops}`,
        replacing('@R13', '@R5'),
      );
      expect(finding.message).toBe(
        'after `pop local 0`, temp 0 is 300 and should be 0: the translation uses temp for its own ends',
      );
      expect(finding.differences).toHaveLength(1);
    },
  );

  test('a word is given as the command leaves it, not as it is halfway', () => {
    const { finding } = verdictOn(
      'push constant 9; push constant 2; sub; pop local 0; push constant 1',
      replacing('M=M-D', 'M=D-M; M=M+1'),
    );
    expect(finding.message).toBe('after `sub`, the top of the stack (RAM[256]) is -6 and should be 7');
  });

  test('where the end of a command cannot be told, there is a range and no value', () => {
    const { finding } = verdictOn('push constant 7; push constant 8; add', replacing('M=M+1', 'M=M'));
    expect(finding).toMatchObject({
      isExact: false,
      differences: [],
      message:
        'the assembly does not come to the state that `push constant 7` leaves, in which SP is 257 and the top of the stack (RAM[256]) is 7',
    });
    expect(finding.range.map(({ command }) => printCommand(command))).toEqual(['push constant 7', 'add']);
  });

  test.each([
    ['D;JGT', 'D;JLT', ': the operands look swapped'],
    ['D;JGT', 'D;JLE', ': true and false look swapped'],
    ['D;JGT', 'D;JEQ', ': that is what `eq` gives'],
    ['D;JGT', 'D', ''],
  ])('%s as %s is told by other operands', (right, wrong, cause) => {
    const { finding } = verdictOn(
      'push constant 3; push constant 2; gt; pop local 0',
      replacing(right, wrong),
      'comments',
    );
    expect(finding.message).toBe(
      `after \`gt\`, the top of the stack (RAM[256]) is 0 and should be -1${cause}`,
    );
  });

  test('a value that another static has by chance is not said to be that one’s', () => {
    const commands = 'push constant 5; pop static 0; push constant 6; pop static 1; push static 1';
    const causeOf = (wrong) =>
      verdictOn(commands, replacing('@A.1; D=M', wrong), 'comments').finding.message.split(': ')[1];
    expect([causeOf('@A.0; D=M'), causeOf('@A.1; D=M-1')]).toEqual(['that is the value of A.0', undefined]);
  });

  test.each([
    ['comments that follow the last instruction before', (text) => text.replaceAll('\n//', '//')],
    ['a comment within the code before', (text) => text.replace(/(@R13\nA=M\nM=D)\n(\/\/.*)/, '$2\n$1')],
    [
      'statics that are numbered in its own way',
      (text) => text.replace(/@A\.(\d)/g, (_, index) => `@A.${Number(index) + 1}`),
    ],
    [
      'pointers of its own where the script has none',
      (text) => `${lines('@256; D=A; @SP; M=D; @3000; D=A; @THIS; M=D')}\n${text}`,
    ],
  ])('a translation is right with %s', (_, change) => {
    const commands = 'push constant 7; pop static 0; push constant 8; pop static 1; push static 0';
    expect(verdictOn(commands, change, 'comments').status).toBe('agreed');
  });

  test.each(STYLES)('SP=256 alone is a bootstrap too, with %s', (style) => {
    const change = (text) => `${lines('@256; D=A; @SP; M=D')}\n${text}`;
    const { finding } = verdictOn('function A.f 0; push constant 1; return', change, style, {
      set: [
        [0, 317],
        [1, 317],
        [2, 310],
      ],
    });
    expect(finding.message).toBe(
      'at the start, SP is 256 and should be 317: it has a bootstrap, and the program has no Sys.init',
    );
  });

  test('VM code that reads above its stack is itself at fault', () => {
    const commands =
      'function A.f 0; push constant 1; push constant 2; add; pop temp 0; push local 1; return';
    const scribble = replacing('A=A-1; M=D+M', 'M=0; A=A-1; M=D+M');
    expect(
      verdictOn(commands, scribble, 'comments', {
        set: [
          [0, 317],
          [1, 317],
          [2, 310],
        ],
      }),
    ).toMatchObject({
      status: 'fault',
      message: '`push local 1` uses RAM[318], where a translation may keep what it likes',
    });
  });

  test('a comment is believed though the right value lay there before, and the wrong one does no harm', () => {
    const commands =
      'push constant 4; pop local 0; push local 0; if-goto A; label A; push constant 1; pop local 1';
    const change = replacing('A=D+M; D=M; @SP; A=M; M=D; @SP; M=M+1', 'D=D+M; @SP; AM=M+1; A=A-1; M=D');
    expect(verdictOn(commands, change, 'comments').finding.message).toMatch(
      /^after `push local 0`.* is 300 and should be 4/,
    );
  });

  test('a loop that only passes through the last state has not ended', () => {
    const restart = replacing('@$END; 0', '@0; 0');
    const commands = 'push constant 1; pop temp 0; label END; goto END';
    expect(verdictOn(commands, restart).status).toBe('parted');
  });
});

describe('a translation that is larger than the ROM', () => {
  const padded = (words, bug) =>
    translateAsStudent(PROGRAM, { bug }).replace('// function Main.sum', `${'D=0\n'.repeat(words)}$&`);

  test('is compared, return addresses above 32767 and all', () => {
    expect(check(PROGRAM, padded(33_000)).status).toBe('agreed');
    expect(check(PROGRAM, padded(33_000, 'swapped sub')).finding.message).toMatch(
      /^after `sub` in Main.sum.*swapped$/,
    );
  });

  test('is compared up to the first address that no word can hold', () => {
    expect(check(PROGRAM, padded(66_000))).toMatchObject({
      status: 'limit',
      reason: 'addresses',
      commands: 6,
    });
  });
});

test('a function that a script has called has to return to it', () => {
  const files = { 'A.vm': lines('function A.f 0; push argument 0; return') };
  const set = [
    [0, 317],
    [1, 317],
    [2, 310],
    [312, 9],
  ];
  const assembly = translateAsStudent(files);
  expect(check(files, assembly, { set }).status).toBe('agreed');
  expect(check(files, assembly.replace('@5', '@4'), { set }).finding.message).toBe(
    'after `return` in A.f, the assembly jumps to Out.asm:4, and should go on at ROM[9]',
  );
});

test('a return to address 0 is wrong, though the program then gets its result again and again', () => {
  const files = {
    'Sys.vm': lines(
      'function Sys.init 0; call Sys.one 0; label END; goto END; function Sys.one 0; push constant 1; return',
    ),
  };
  const assembly = translateAsStudent(files).replace('@Sys.init$ret.1', '@0');
  expect(check(files, assembly).finding.message).toMatch(
    /^after `return` in Sys.one, the assembly jumps to Out.asm:1,/,
  );
});

test('locals that are not zeroed are found even if RAM starts out zero', () => {
  const files = { 'Sys.vm': lines('function Sys.init 1; push local 0; pop temp 0; label END; goto END') };
  const { finding } = check(files, translateAsStudent(files, { bug: 'locals not zeroed' }));
  expect(finding.message).toMatch('local 0 (RAM[261]) is 21845 and should be 0');
  expect(finding.notes.at(-1)).toMatch('RAM may hold anything at reset');
});

test('a run that does not end is compared up to the limit, and one that faults up to the fault', () => {
  const counting = {
    'Sys.vm': lines('function Sys.init 0; label A; push temp 0; push constant 1; add; pop temp 0; goto A'),
  };
  expect(check(counting, translateAsStudent(counting), { cycles: 5000 })).toMatchObject({
    status: 'limit',
    cycles: 5000,
  });
  const wild = {
    'Sys.vm': lines('function Sys.init 0; push constant 30000; pop pointer 1; push that 0; return'),
  };
  expect(check(wild, translateAsStudent(wild))).toMatchObject({ status: 'fault', commands: 3 });
});

test('with no names, a run that never ends and writes no heap is still compared', () => {
  const files = {
    'Sys.vm': lines('function Sys.init 0; label A; push temp 0; push constant 3; sub; pop temp 0; goto A'),
  };
  const verdictOn = (bug) =>
    check(files, translateAsStudent(files, { style: 'bare', bug }), { cycles: 5000 });
  expect(verdictOn('').status).toBe('limit');
  expect(verdictOn('swapped sub').finding.message).toMatch('the operands look swapped');
});

test('damaged assembly gets a verdict or a diagnostic, and nothing else', () => {
  const verdicts = new Set();
  const vm = unwrap(linkSources(sourcesOf(PROGRAM), {}));
  forSeeds(150, (random) => {
    const code = translateAsStudent(PROGRAM, { style: random.pick(STYLES) }).split('\n');
    code.splice(
      random.below(code.length),
      random.pick([0, 1, 5, 5000]),
      ...random.times(random.below(3), () => random.pick(code)),
    );
    const { value } = readAssembly(
      new SourceFile('Out.asm', random.chance(0.2) ? damage(code.join('\n'), random) : code.join('\n')),
    );
    const verdict = value && verify(vm, value);
    verdicts.add(verdict?.status);
    expect(verdict?.finding?.message ?? '').not.toMatch(/undefined|NaN/);
  });
  expect(verdicts).toEqual(new Set([undefined, 'agreed', 'parted']));
});

describe('our own translations agree, whatever is left of their comments and names', () => {
  const checkLevels = (files, levels) => {
    for (const level of levels) {
      const { assembly, size } = unwrap(translateSources(sourcesOf(files), { level }));
      if (size > 32768) continue;
      for (const strip of [String, withoutComments, withoutNames]) {
        const text = unwrap(readAssembly(new SourceFile('Out.asm', strip(assembly))));
        const verdict = verify(unwrap(linkSources(sourcesOf(files), { level })), text);
        expect([level, strip.name, verdict.finding?.message ?? verdict.status]).toEqual([
          level,
          strip.name,
          'agreed',
        ]);
      }
    }
  };

  test('of random VM code', () =>
    forSeeds(40, (random) => checkLevels(randomProgram(random, true), [0, 1, 2])));

  test('of random Jack', () =>
    forSeeds(6, (random) => checkLevels(compile(randomJack(random)).files, [0, 1, 's'])));
});
