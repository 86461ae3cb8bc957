import { Report, SourceFile } from '@n2t/source';
import { damage, forSeeds } from '#test/random';
import { brief, lines, linked, tryLink } from '#test/sources';
import { parseVm, printCommand, VmInterpreter } from '../src';

const check = (text, options) => brief(tryLink({ 'Main.vm': text }, options));
const parse = (name, text) => parseVm(new SourceFile(name, lines(text)), new Report());

describe('the parser', () => {
  test('reads what the printer writes', () => {
    const text = lines(
      'function f 2; push constant 32767; pop that 5; neg; label a-b; if-goto a-b; goto a-b; call f 1; return',
    );
    expect(parse('a.vm', text).commands.map(printCommand).join('\n')).toBe(text);
  });

  test('reports every error at once, those of linking too', () => {
    expect(
      check(
        'pop constant 1; push temp 8; Push local 0; push arg 0; push constant -1; pop pointer 2; push local; add 1; mul; goto NOWHERE; call g 0',
      ),
    ).toEqual([
      'Main.vm:1:5: error: cannot pop to a constant [to discard a value, write pop temp 0]',
      'Main.vm:2:11: error: an index of temp is a number from 0 to 7, not 8',
      'Main.vm:3:1: error: unknown command Push [did you mean push?]',
      'Main.vm:4:6: error: unknown segment arg [did you mean argument?]',
      'Main.vm:5:15: error: a constant is a number from 0 to 32767, not -1 [write push constant 1 and then neg]',
      'Main.vm:6:13: error: an index of pointer is 0 or 1, not 2 [--official ignores the command, as the Java suite does]',
      'Main.vm:7:1: error: push needs a segment and an index',
      'Main.vm:8:5: error: add takes no operands [--official ignores the number, as the Java suite does]',
      'Main.vm:9:1: error: unknown command mul [write call Math.multiply 2]',
      'Main.vm:10:6: error: no label named NOWHERE',
      expect.stringContaining('Main.vm:11:6: error: no function named g'),
    ]);
  });

  test('a definition that cannot be read is one error, and hides no others', () => {
    expect(check('Function f 0; Label L; if-goto L; goto M; call f 0; call g 0; return')).toEqual([
      'Main.vm:1:1: error: unknown command Function [did you mean function?]',
      'Main.vm:2:1: error: unknown command Label [did you mean label?]',
      'Main.vm:4:6: error: no label named M in f',
      expect.stringContaining('Main.vm:6:6: error: no function named g'),
    ]);
  });

  test('damaged input gives a program or an error with a place', () => {
    const text =
      'function Sys.init 1\npush constant 7 // x\npop static 0\nlabel L\ncall f 0\nif-goto L\nreturn\nfunction f 0\npush temp 1\nreturn\n';
    forSeeds(1500, (random) => {
      const outcome = tryLink({ 'Main.vm': damage(text, random) });
      expect(brief(outcome).some((line) => /^Main\.vm:\d+:\d+: error/.test(line))).toBe(
        outcome.value === undefined,
      );
    });
  });
});

describe('the linker', () => {
  test('names --allow-undefined once, beside a suggestion too', () => {
    expect(check('function Board.dispose 0; call board.dispose 0; call g 0; return')).toEqual([
      'Main.vm:2:6: error: no function named board.dispose [did you mean Board.dispose? Or pass --allow-undefined to fault only if the call runs]',
      'Main.vm:3:6: error: no function named g',
    ]);
  });

  test('names duplicates and near misses', () => {
    expect(
      check(
        'function f 0; label LOOP; label LOOP; goto LOPP; function f 0; goto LOOP; function Main.draw 0; call Main.Draw 0; return',
      ),
    ).toEqual([
      'Main.vm:3:7: error: label LOOP is defined twice [rename one of them, or pass --official to take the last, as the Java suite does]',
      'Main.vm:4:6: error: no label named LOPP in f [did you mean LOOP?]',
      'Main.vm:5:10: error: function f is defined twice',
      'Main.vm:6:6: error: no label named LOOP in f [f has one, but a jump cannot leave its function]',
      'Main.vm:8:6: error: no function named Main.Draw [did you mean Main.draw? Or pass --allow-undefined to fault only if the call runs]',
    ]);
  });

  test('a missing function is an error only where it can be reached', () => {
    const text =
      'function Sys.init 0; call gone 0; return; call lost 0; function dead 0; call away 0; return';
    const severities = (options) =>
      tryLink({ 'Sys.vm': text }, options).diagnostics.map(({ severity }) => severity);
    expect(severities({})).toEqual(['error', 'warning', 'warning']);
    expect(severities({ allowUndefined: true })).toEqual(['warning', 'warning', 'warning']);
  });

  test('240 statics fit, and more is an error with the count for each file', () => {
    const statics = (count) =>
      Array.from({ length: count }, (_, index) => `push static ${index * 7}`).join('\n');
    expect(tryLink({ 'A.vm': statics(40), 'B.vm': statics(200) }).diagnostics).toEqual([]);
    expect(tryLink({ 'A.vm': statics(41), 'B.vm': statics(200) }).diagnostics).toMatchObject([
      {
        message: 'the program has 241 statics, and only 240 fit below the stack',
        notes: [expect.any(String), '  200  B.vm', '   41  A.vm'],
      },
    ]);
  });

  test('takes from a library only the classes that are needed and lacking', () => {
    const classes = {
      Sys: 'function Sys.init 0; call Main.main 0; return',
      Math: 'function Math.abs 0; call Memory.peek 1; return',
      Memory: 'function Memory.peek 0; return',
      Screen: 'function Screen.clear 0; return',
      Output: 'function Output.print 0; return',
    };
    const library = { name: 'OS', load: (name) => classes[name] && parse(`OS/${name}.vm`, classes[name]) };
    const outcome = tryLink(
      {
        'Main.vm': 'function Main.main 0; call Math.abs 1; call Screen.clear 0; return',
        'Screen.vm': classes.Screen,
      },
      { library },
    );
    expect(brief(outcome)).toEqual(['note: using Math, Memory, Sys from OS']);
    expect(outcome.value.routines.map(({ file }) => file.path)).toEqual([
      'Main.vm',
      'OS/Math.vm',
      'OS/Memory.vm',
      'Screen.vm',
      'OS/Sys.vm',
    ]);
  });

  test('a bootstrap needs Sys.init', () => {
    expect(check('add', { bootstrap: true })).toEqual([
      expect.stringContaining('the bootstrap calls Sys.init, and no file defines it'),
    ]);
  });
});

describe('the interpreter', () => {
  function run(text, options) {
    const vm = new VmInterpreter(linked(text, options));
    vm.ram[0] = 256;
    if (vm.program.bootstrap) vm.boot();
    return Object.assign(vm, { stop: vm.run(1e6) });
  }

  test('a label costs a step only at the start, or straight after the label jumped to', () => {
    expect(run('label A; push constant 1; label B; goto C; label C; label D; not').cycles).toBe(5);
  });

  test('a frame is the return address, LCL, ARG, THIS and THAT', () => {
    const vm = run(
      'function Sys.init 1; push constant 33; pop pointer 0; push constant 44; pop pointer 1; push constant 7; call f 1; label L; return; function f 2',
    );
    expect(vm).toMatchRam({ SP: [270, 268, 262], 262: [7, 8, 261, 256, 33, 44, 0, 0] });
  });

  test.each([
    [
      'function Sys.init 0; call Sys.init 0',
      'stack overflow: the stack has grown into the heap at RAM[2048]',
    ],
    [
      'push constant 30000; pop pointer 1; push that 1',
      'cannot read RAM[30001]: addresses go from 0 to 24576',
    ],
    ['push constant 1; return', 'nowhere to return to: LCL is 0, so there is no frame'],
    ['function f 0; push constant 1; function g 0', 'f ran past its last command without a return'],
    ['call f 0', 'called f, which is not defined'],
  ])('%j faults', (text, fault) => {
    expect(run(text, { allowUndefined: true })).toMatchObject({ stop: 'fault', fault });
  });

  test('returns work in a program with more commands than a word can number', () => {
    const padding = `function padding 0\n${'neg\n'.repeat(70_000)}return\n`;
    const vm = run(
      `${padding}function Sys.init 0; call one 0; call one 0; add; pop static 0; push constant 0; return; function one 0; push constant 1; return`,
    );
    expect(vm.stop).toBe('end');
    expect(vm).toMatchRam({ 16: 2 });
  });
});
