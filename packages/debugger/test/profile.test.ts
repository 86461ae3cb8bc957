import { parseKeyScript, Session } from '@n2t/runner';
import { SourceFile, unwrap } from '@n2t/source';
import { buildProgram } from '@n2t/toolchain';
import { translate } from 'n2t';
import { lines } from '#test/sources';
import { printCpuProfile, printProfileTable, printSpeedscope, ProfiledSession } from '../src';
import { CallTree } from '../src/profile/call-tree';
import { shadowOf } from '../src/profile/shadow';

function build(files, options) {
  return unwrap(
    buildProgram(
      Object.entries(files).map(([name, text]) => new SourceFile(name, text)),
      options,
    ),
  );
}

function profileOf(files, options = {}) {
  const session = new ProfiledSession(build(files, options), options);
  session.runToEnd();
  const profile = session.profile();
  return { ...profile, of: (name) => profile.functions.find((each) => each.name === name) };
}

const sum = (list, key) => list.reduce((total, each) => total + each[key], 0);

const FIBONACCI = {
  'Sys.vm': lines(
    'function Sys.init 0; push constant 10; call Main.fibonacci 1; pop pointer 1; push constant 5; pop that 4000; label END; goto END',
  ),
  'Main.vm': lines(
    'function Main.fibonacci 0; push argument 0; push constant 2; lt; if-goto SMALL; push argument 0; push constant 2; sub; ' +
      'call Main.fibonacci 1; push argument 0; push constant 1; sub; call Main.fibonacci 1; add; return; label SMALL; push argument 0; return',
  ),
};

describe.each([{ engine: 'vm' }, { level: 0 }, { level: 1 }, { level: 2 }, { level: 's' }])(
  '%j',
  (options) => {
    test('every cycle and word is counted once, and so is recursion', () => {
      const { cycles, functions, of } = profileOf(FIBONACCI, options);
      const plain = new Session(build(FIBONACCI, options));
      const summary = plain.summarise(plain.runToEnd());
      expect([cycles, sum(functions, 'own'), sum(functions, 'words')]).toEqual([
        summary.cycles,
        summary.cycles,
        summary.rom,
      ]);
      expect(of('Main.fibonacci')).toMatchObject({ calls: 177, total: of('Main.fibonacci').own });
      expect(of('Sys.init')).toMatchObject({
        calls: 1,
        total: of('Sys.init').own + of('Main.fibonacci').own,
      });
    });

    test('keys reach the program as they do in a plain run', () => {
      const files = {
        'Main.jack':
          'class Main { function void main() { do Output.printInt(Keyboard.readInt("?")); return; } }',
      };
      const withKeys = { ...options, keys: parseKeyScript('42{enter}').actions };
      const plain = new Session(build(files, options), withKeys);
      plain.runToEnd();
      const { cycles, of } = profileOf(files, withKeys);
      expect(cycles).toBe(plain.machine.cycles);
      expect(of('Main.main').total).toBeGreaterThan((cycles - of('Output.defineFont').total) * 0.8);
      expect(of('Output.typeOut').calls).toBeGreaterThan(4);
    });
  },
);

test.each([
  ['our own code', () => FIBONACCI],
  ['assembly with frames', () => ({ 'Out.asm': translate(FIBONACCI, { level: 1 }).assembly })],
])('the profile of %s is the same wherever its run is paused', (_, files) => {
  const program = build(files(), { level: 1 });
  const [whole, paused] = [Infinity, 7].map((stint) => {
    const tree = new CallTree();
    const { machine, runTowards } = shadowOf(program, {}, tree);
    while (machine.cycles < 15_000) runTowards(Math.min(machine.cycles + stint, 15_000));
    return tree.root;
  });
  expect(paused).toEqual(whole);
});

test('functions are still counted when there are too many chains of calls to keep', () => {
  const tree = new CallTree();
  const visit = (name, depth) => {
    tree.enter(name);
    tree.spend(1);
    if (depth > 0) for (const callee of ['left', 'right']) visit(callee, depth - 1);
    tree.leave();
  };
  visit('main', 17);
  const half = 2 ** 17 - 1;
  expect(['left', 'right'].map((name) => tree.tallyOf(name))).toMatchObject(
    Array(2).fill({ own: half, calls: half }),
  );
  expect(tree.tallyOf('main')).toEqual({ own: 1, total: 2 * half + 1, calls: 1 });
});

test('a goto to the label after a recursive call is no return', () => {
  const vm = lines(
    'function Sys.init 0; push constant 3; call Sys.down 1; label END; goto END; function Sys.down 0; push argument 0; if-goto MORE; ' +
      'push constant 0; goto AFTER; label MORE; push argument 0; push constant 1; sub; call Sys.down 1; label AFTER; return',
  );
  const { of } = profileOf({ 'Sys.vm': vm }, { level: 0 });
  // Each of its words runs once, but for the two of its last loop.
  expect(of('Sys.init').own).toBe(of('Sys.init').words - 2);
});

test('calls from code outside functions return, wherever its locals are', () => {
  const files = {
    'A.vm': lines(
      'call A.f 0; call A.f 0; add; label END; goto END; function A.f 0; push constant 1; return',
    ),
  };
  expect(profileOf(files, { engine: 'vm', set: [[1, 300]] }).of('A.f')).toMatchObject({
    calls: 2,
    own: 6,
    total: 6,
  });
});

test.each([0, 1])('assembly from -O%d is profiled by its labels and frames', (level) => {
  const { of } = profileOf({ 'Out.asm': translate(FIBONACCI, { level }).assembly });
  expect(of('Main.fibonacci').calls).toBe(177);
  expect(of('Sys.init').total).toBeGreaterThan(of('Main.fibonacci').total);
});

test('hand-written assembly is profiled by its labels', () => {
  const profile = profileOf(
    { 'Count.asm': lines('@3; D=A; (LOOP); @LOOP; D=D-1;JGT; (UNUSED_AFTER); @0') },
    { cycles: 8 },
  );
  expect(printProfileTable(profile).split('\n')).toEqual([
    'own         total         calls  words  function',
    '  6  75.0%      6  75.0%      3      2  LOOP',
    '  2  25.0%      2  25.0%      1      2  (top level)',
    '                                     1  (1 that never ran)',
    '',
  ]);
});

test('both exports give each function its own cycles', () => {
  const profile = profileOf(FIBONACCI, { level: 1 });
  const { own } = profile.of('Main.fibonacci');

  const {
    shared,
    profiles: [{ samples, weights, endValue }],
  } = JSON.parse(printSpeedscope(profile, 'Fibonacci'));
  const isInside = (stack) => shared.frames[stack.at(-1)].name === 'Main.fibonacci';
  expect(samples.reduce((total, stack, index) => total + (isInside(stack) ? weights[index] : 0), 0)).toBe(
    own,
  );
  expect([endValue, Math.max(...samples.map(({ length }) => length))]).toEqual([profile.cycles, 12]);

  const chrome = JSON.parse(printCpuProfile(profile));
  const nameOf = (id) => chrome.nodes.find((node) => node.id === id).callFrame.functionName;
  const lasting = chrome.samples.map(
    (id, index) => (nameOf(id) === 'Main.fibonacci' && chrome.timeDeltas[index + 1]) || 0,
  );
  expect(lasting.reduce((total, cycles) => total + cycles)).toBe(own);
});
