// Random Jack programs that end: with recursion, objects, arrays that overlap, and comparisons that overflow.

const OPERATORS = ['+', '-', '+', '-', '&', '|', '<', '>', '=', '*'];

export function randomJack(random, size = 5) {
  const functions = random.times(random.between(1, size), (index) => ({
    name: `f${index}`,
    parameters: random.pick([0, 1, 1, 2, 3, 6]),
  }));
  const recursive = random.chance(0.4);
  const subroutines = functions.map(({ name, parameters }, index) => {
    const names = random.times(parameters, (position) => `p${position}`);
    const writer = new Writer(random, names, recursive ? functions : functions.slice(index + 1), false);
    const guard = recursive ? 'if (fuel < 1) { return 7; } let fuel = fuel - 1;' : '';
    return `function int ${name}(${names.map((each) => `int ${each}`).join(', ')}) {\n${LOCALS} ${guard}\n${writer.block(random.between(0, size))}return ${writer.expression(2)};\n}`;
  });
  const method = new Writer(random, ['p0'], [], true);
  const main = new Writer(random, [], functions, false);
  return {
    'Main.jack': `class Main {
static int s0, s1, s2, fuel; static Array u, v; static Box box;
function void main() {\n${LOCALS}
let fuel = 12; let s0 = 1; let s1 = ${main.constant()}; let s2 = 0; let u = 5000; let v = ${random.pick(['u + 2', 'u', '16384'])}; let box = Box.new();
${main.block(size + 2)}let u[20] = s0; let u[21] = s1; let u[22] = s2; let u[23] = a; let u[24] = box.work(b);\nreturn;\n}
${subroutines.join('\n')}\n}`,
    'Box.jack': `class Box {
field int s0, s1, s2; field Array u, v;
constructor Box new() { let s0 = 1; let s1 = 2; let s2 = 3; let u = 5001; let v = ${random.pick(['5000', '5003'])}; return this; }
method int get() { return s1; }
method int work(int p0) {\n${LOCALS}\n${method.block(2)}return ${method.expression(2)};\n}\n}`,
  };
}

const LOCALS = 'var int a, b, c, i0, i1, i2;';

class Writer {
  constructor(random, parameters, callees, inMethod) {
    Object.assign(this, {
      random,
      callees,
      inMethod,
      depth: 0,
      variables: ['a', 'b', 'c', 's0', 's1', 's2', ...parameters, ...parameters],
    });
  }

  constant() {
    const value = this.random.chance(0.5)
      ? this.random.word()
      : this.random.pick([2, 3, 5, 8, 10, 16, 32, 100, 255, 256, 352, -4, -7]);
    return value < 0 ? `(~${~value})` : String(value);
  }

  element(depth) {
    const { random } = this;
    return `${random.pick(['u', 'v'])}[${depth > 0 && random.chance(0.6) ? `${this.term(depth - 1)} & 7` : random.below(8)}]`;
  }

  call(depth) {
    const { random, callees } = this;
    const callee = random.chance(0.7) && random.pick(callees);
    if (callee)
      return `Main.${callee.name}(${random.times(callee.parameters, () => this.expression(random.below(depth + 1))).join(', ')})`;
    const object = this.inMethod ? ['get()'] : ['box.get()', `box.work(${this.expression(0)})`];
    return random.pick([
      ...object,
      `Math.abs(${this.term(depth)})`,
      `Math.min(${this.term(0)}, ${this.term(depth)})`,
      `Memory.peek(5000 + (${this.term(depth)} & 7))`,
    ]);
  }

  term(depth) {
    const { random } = this;
    const roll = random.below(depth > 0 ? 100 : 60);
    if (roll < 18) return this.constant();
    if (roll < 48) return random.pick(this.variables);
    if (roll < 52) return `i${random.below(3)}`;
    if (roll < 66) return this.element(depth);
    if (roll < 74) return random.pick(['-', '~']) + this.term(depth - 1);
    if (roll < 80)
      return `(${this.term(depth - 1)} / ${random.chance(0.7) ? this.constant().replace(/^0$/, '4') : `(${this.term(0)} | 1)`})`;
    return roll < 90 ? `(${this.expression(depth - 1)})` : this.call(depth - 1);
  }

  expression(depth) {
    const { random } = this;
    return (
      this.term(depth) +
      random
        .times(
          random.pick([0, 1, 1, 2]),
          () => ` ${random.pick(OPERATORS)} ${this.term(random.below(depth + 1))}`,
        )
        .join('')
    );
  }

  condition() {
    const { random } = this;
    const comparison = () =>
      `(${this.term(random.below(2))} ${random.pick(['<', '>', '='])} ${this.term(0)})`;
    return random.pick([
      comparison,
      comparison,
      () => `~${comparison()}`,
      () => `${comparison()} ${random.pick(['&', '|'])} ${comparison()}`,
      () => this.expression(1),
    ])();
  }

  block(count) {
    this.depth++;
    const text = this.random.times(count, () => `${this.statement()}\n`).join('');
    this.depth--;
    return text;
  }

  statement() {
    const { random, depth } = this;
    const roll = random.below(depth < 4 ? 100 : 65);
    const counter = `i${depth - 1}`;
    if (roll < 30) return `let ${random.pick(this.variables)} = ${this.expression(random.below(3))};`;
    if (roll < 45) return `let ${this.element(1)} = ${this.expression(random.below(3))};`;
    if (roll < 50)
      return random
        .times(random.between(2, 7), (index) => `let u[${index + random.below(2)}] = ${this.constant()};`)
        .join(' ');
    if (roll < 55)
      return random
        .times(random.between(1, 5), (index) => `do Memory.poke(v + ${32 * index}, ${this.constant()});`)
        .join(' ');
    if (roll < 64) return `do ${this.call(1)};`;
    if (roll < 65) return this.inMethod ? '' : `do Output.printString("ab${random.below(9)}");`;
    if (roll < 88)
      return `if (${this.condition()}) {\n${this.block(random.below(3))}}${random.chance(0.5) ? ` else {\n${this.block(random.below(3))}}` : ''}`;
    const [start, test, step] = random.pick([
      [0, `${counter} < 3`, '+ 1'],
      [2, `${counter} > -1`, '- 1'],
      [32765, `${counter} > 0`, '+ 1'],
      [0, `~(${counter} = 4)`, '+ 2'],
    ]);
    return `let ${counter} = ${start}; while (${test}) {\n${this.block(random.between(1, 2))}let ${counter} = ${counter} ${step};\n}`;
  }
}
