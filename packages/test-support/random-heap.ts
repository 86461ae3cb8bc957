// Random Jack programs that use the heap rightly, and one memory bug to plant in each.

const ARRAYS = ['a0', 'a1', 'a2', 'a3'];
const BOXES = ['b0', 'b1'];

const BOX = `class Box { field int value; field Array items;
constructor Box new(int v, Array a) { let value = v; let items = a; return this; }
method int get() { return value; }
method Array array() { return items; }
method void dispose() { do Memory.deAlloc(this); return; } }`;

const HEADER = [
  `class Main { static Array kept;`,
  `function Array same(Array a) { return a; }`,
  `function Array filled(int n) { var Array a; let a = Array.new(n); while (n > 0) { let n = n - 1; let a[n] = n; } return a; }`,
  `function void main() { var Array ${ARRAYS}, p, q; var Box ${BOXES}; var int i, x; var String s;`,
];

/** Gives the right program, the wrong one, the line of the bug, and what the report must say. */
export function randomHeapProgram(random) {
  const sizes = new Map();
  const boxes = new Set();
  const lines = [];
  const chances = [];
  const liveArray = () => random.pick([...sizes.keys()]);

  /** Statements that leave `p` at the same place as `from`, by some way round. */
  const carry = (from) =>
    random.pick([
      `let p = ${from};`,
      `let p = Main.same(${from});`,
      `let kept = ${from}; let p = kept;`,
      `let p = ${from} + 7; let p = p - 7;`,
      `let q = Array.new(1); let q[0] = ${from}; let p = q[0]; do q.dispose();`,
      `let x = ${from}; let p = x;`,
      `let p = (${from} & true) | (i & false);`,
      `do Memory.poke(15000, ${from}); let p = Memory.peek(15000);`,
    ]);
  const touch = (index) => random.pick([`let p[${index}] = 1;`, `let x = p[${index}];`]);

  const rightStatement = () => {
    const [name, box] = [random.pick(ARRAYS), random.pick(BOXES)];
    if (!sizes.has(name)) {
      sizes.set(name, random.between(1, 12));
      return `let ${name} = Main.filled(${sizes.get(name)});`;
    }
    const size = sizes.get(name);
    const index = random.below(size);
    const other = liveArray();
    return random.pick([
      () => `${carry(name)} ${touch(index)}`,
      () => `let p = ${name} + ${size}; ${touch(index - size)}`,
      () => `let x = ${other} - ${name}; let p = ${name} + x; ${touch(random.below(sizes.get(other)))}`,
      () => `let i = 0; while (i < ${size}) { if (${name}[i] > 3) { let x = i; } let i = i + 1; }`,
      () => `let p = ${random.pick([16384, 20000, 14000])}; let p[${name} & 31] = p[0] + 1;`,
      () => `let p = 0; let p[16384 + ${index}] = -1;`,
      () =>
        `let q = Array.new(2); let q[1] = q[0]; let q[0] = (q[0] & ~4) | 1; if (q[0] & 5) { } do q.dispose();`,
      () => `let q = Array.new(1); if (false & (q[0] > 0)) { } do Memory.deAlloc(q);`,
      () => `let s = "1${index}"; do Output.printInt(s.intValue()); do s.dispose();`,
      () => (sizes.size > 1 && sizes.delete(name) ? `do ${name}.dispose();` : ''),
      () =>
        boxes.delete(box)
          ? `let x = ${box}.get(); do ${box}.dispose();`
          : (boxes.add(box),
            `let ${box} = Box.new(${index}, ${name}); let p = ${box}.array(); ${touch(index)}`),
    ])();
  };

  const bug = () => {
    const name = liveArray();
    const size = sizes.get(name);
    const reuse = random.chance(0.7) ? `let q = Main.filled(${size});` : '';
    return random.pick([
      [carry(name), touch(size + random.pick([0, 1, 2, 5, 40])), 'outside its block'],
      [carry(name), touch(-random.between(1, 9)), 'outside its block'],
      [`let p = ${name} + ${size - 1};`, touch(1), 'outside its block'],
      [carry('null'), touch(random.below(300)), 'null'],
      [`${carry(name)} do ${name}.dispose(); ${reuse}`, touch(random.below(size)), 'has been freed'],
      [`${carry(name)} do ${name}.dispose(); ${reuse}`, 'do p.dispose();', 'freed already'],
      [`let p = ${name} + 1;`, 'do Memory.deAlloc(p);', 'no block'],
      [
        'let s = "ab"; do s.dispose(); let q = Main.filled(4);',
        'do Output.printString(s);',
        'has been freed',
      ],
      ['let q = Array.new(3); let q[0] = 1; let x = q[2] + 1;', 'if (x > 0) { let i = 0; }', 'never written'],
      ['let q = Array.new(3); let x = Main.same(q[1]);', `let ${name}[x] = 0;`, 'never written'],
    ]);
  };

  for (let count = random.between(3, 25); count > 0; count--) {
    lines.push(rightStatement());
    chances.push(bug());
  }
  const after = random.below(lines.length);
  const [setUp, mistake, complaint] = chances[after];
  const filesOf = (body) => ({
    'Main.jack': [...HEADER, ...body, 'return; } }'].join('\n'),
    'Box.jack': BOX,
  });
  return {
    right: filesOf(lines),
    wrong: filesOf(lines.toSpliced(after + 1, 0, setUp, mistake)),
    line: HEADER.length + after + 3,
    complaint,
  };
}
