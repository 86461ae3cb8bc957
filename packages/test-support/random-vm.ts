// Random VM programs that end, and that do all that hand-written code may do.

const BINARY = ['add', 'sub', 'and', 'or', 'eq', 'gt', 'lt'];
const FUEL = 'temp 7';
const STATICS = [0, 1, 2, 3].map((index) => `static ${index}`);
const CLEAR = STATICS.flatMap((place) => ['push constant 0', `pop ${place}`]);

/** @param heapOnly leave the stack and the statics alone by address, and end with a copy of them in the heap. */
export function randomProgram(random, heapOnly = false) {
  const style = {
    peeksAtStack: !heapOnly && random.chance(0.1),
    aimsLow: !heapOnly && random.chance(0.3),
    strays: !heapOnly || random.chance(0.1),
  };
  const functions = random.times(random.between(1, 4), (index) => ({
    name: random.pick([`A.f${index}`, `B.f${index}`, `f${index}`]),
    arguments: random.pick([0, 1, 2, 3, 10]),
    locals: random.pick([0, 1, 2, 3, 5, 12, 20]),
  }));
  const files = { 'A.vm': [], 'B.vm': [], 'Sys.vm': [] };
  for (const self of functions) {
    const writer = new FunctionWriter(random, self, functions, style);
    // Fuel is spent on the way in, so recursion ends.
    writer.emit(`push ${FUEL}`, 'if-goto FUELLED', 'push constant 3', 'return', 'label FUELLED');
    writer.emit(`push ${FUEL}`, 'push constant 1', 'sub', `pop ${FUEL}`);
    writer.statements(random.between(2, 8));
    writer.return();
    files[random.pick(['A.vm', 'B.vm'])].push(...writer.lines);
  }
  const main = new FunctionWriter(random, { name: 'Sys.init', arguments: 0, locals: 9 }, functions, style);
  main.emit(
    'push constant 12',
    `pop ${FUEL}`,
    'push constant 3000',
    'pop pointer 0',
    'push constant 3004',
    'pop pointer 1',
  );
  if (heapOnly)
    main.emit(
      'call A.clear 0',
      'call B.clear 0',
      ...[0, 1, 2, 6].flatMap((index) => ['push constant 1', `pop temp ${index}`]),
      ...CLEAR,
    );
  main.statements(8);
  if (heapOnly) {
    const places = [...STATICS, 'temp 0', 'temp 1', 'local 0', 'local 1', 'local 8', 'pointer 0'];
    main.emit(
      'push constant 4000',
      'pop pointer 1',
      ...places.flatMap((place, index) => [`push ${place}`, `pop that ${index}`]),
    );
    for (const name of ['A', 'B'])
      files[`${name}.vm`].push(`function ${name}.clear 0`, ...CLEAR, 'push constant 0', 'return');
  }
  files['Sys.vm'] = main.lines;
  return Object.fromEntries(Object.entries(files).map(([name, lines]) => [name, lines.join('\n')]));
}

class FunctionWriter {
  constructor(random, self, functions, style) {
    Object.assign(this, { random, self, functions, style, labels: 0, depth: 0 });
    this.lines = [`function ${self.name} ${self.locals}`];
  }

  emit(...lines) {
    this.lines.push(...lines);
  }

  place() {
    const { random, self } = this;
    return random.pick([
      ...(self.locals ? random.times(3, () => `local ${random.below(self.locals)}`) : []),
      ...(self.arguments ? random.times(2, () => `argument ${random.below(self.arguments)}`) : []),
      `static ${random.below(4)}`,
      `temp ${random.below(3)}`,
      `this ${random.pick([0, 1, 2, 5, 9])}`,
      `that ${random.pick([0, 0, 1, 2, 9])}`,
    ]);
  }

  constant(value) {
    this.emit(`push constant ${value < 0 ? ~value : value}`, ...(value < 0 ? ['not'] : []));
  }

  value(depth = this.random.below(5)) {
    const { random } = this;
    const roll = depth === 0 ? random.below(40) : random.between(30, 99);
    if (roll < 14) this.constant(random.word());
    else if (roll < 37) this.emit(`push ${this.place()}`);
    else if (roll < 40) this.emit(`push pointer ${random.below(2)}`);
    else if (roll < 80) {
      this.value(depth - 1);
      this.value(random.below(depth));
      this.emit(random.pick(BINARY));
    } else if (roll < 88) {
      this.value(depth - 1);
      this.emit(random.pick(['neg', 'not']));
    } else if (roll < 92) {
      this.aim(1, depth - 1);
      this.emit('push that 0');
    } else if (roll < 96) {
      this.value(depth - 1);
      this.statement();
    } else this.call(depth - 1);
  }

  call(depth) {
    const callee = this.random.pick(this.functions);
    const count = callee.arguments + (this.random.chance(0.2) ? 1 : 0);
    for (let index = 0; index < count; index++) this.value(index < 3 ? depth : 0);
    this.emit(`call ${callee.name} ${count}`);
  }

  /** Points THIS or THAT at a few shared words: in the heap, on the screen, or unseen among the statics. */
  aim(pointer, depth) {
    this.value(depth);
    const base = this.random.pick([3000, 3000, 16384, this.style.aimsLow ? 16 : 3002]);
    this.emit(
      'push constant 3',
      'and',
      `push ${FUEL}`,
      'and',
      `push constant ${base}`,
      'add',
      `pop pointer ${pointer}`,
    );
  }

  statements(count) {
    for (let index = 0; index < count; index++) this.statement();
  }

  statement() {
    const { random } = this;
    const kinds = ['assign', 'assign', 'assign', 'update', 'update', 'store', 'point'];
    if (this.depth < 3)
      kinds.push('choose', 'choose', 'loop', 'carry', 'invoke', this.style.strays ? 'stray' : 'invoke');
    this.depth++;
    this[random.pick(kinds)](`L${this.labels++}`);
    this.depth--;
  }

  assign() {
    this.value();
    this.emit(`pop ${this.place()}`);
  }

  update() {
    const place = this.place();
    const steps = [() => this.emit(`push ${place}`), () => this.value(this.random.below(2))];
    for (const step of this.random.chance(0.7) ? steps : steps.reverse()) step();
    this.emit(this.random.pick(BINARY), `pop ${place}`);
  }

  store() {
    this.aim(1, 1);
    this.emit('push pointer 1');
    this.value(2);
    this.emit('pop temp 0', 'pop pointer 1', 'push temp 0', 'pop that 0');
  }

  point() {
    this.aim(this.random.below(2), 1);
  }

  invoke() {
    this.call(1);
    this.emit('pop temp 0');
  }

  choose(label) {
    const { random } = this;
    this.value();
    this.emit(
      ...random.pick([
        [`if-goto ${label}T`, `goto ${label}F`, `label ${label}T`],
        ['not', `if-goto ${label}F`],
      ]),
    );
    this.statements(random.below(3));
    // One path may leave a word behind, or leave altogether.
    if (this.depth === 1 && random.chance(0.2)) this.value(1);
    if (random.chance(0.1)) this.return();
    this.emit(`goto ${label}E`, `label ${label}F`);
    this.statements(random.below(2));
    this.emit(`label ${label}E`);
  }

  /** The counter is kept on the stack while the body runs. */
  loop(label) {
    this.emit(`push constant ${this.random.below(3)}`, 'pop temp 6', `label ${label}`);
    this.emit('push temp 6', 'push constant 0', 'gt', 'not', `if-goto ${label}E`, 'push temp 6');
    this.statements(this.random.between(1, 2));
    this.emit('push constant 1', 'sub', 'pop temp 6', `goto ${label}`, `label ${label}E`);
  }

  carry(label) {
    this.value(1);
    this.value(1);
    this.emit(`label ${label}`, this.random.pick(BINARY), `pop ${this.place()}`);
  }

  /** Reaches the working stack by another name. */
  stray() {
    const { random, self } = this;
    if (this.style.peeksAtStack) {
      this.value(1);
      this.emit(
        'push constant 0',
        'pop pointer 1',
        'push that 0',
        'push constant 1',
        'sub',
        'pop pointer 1',
        'push that 0',
      );
      this.emit('add', 'pop static 0', 'push constant 3001', 'pop pointer 1');
    } else if (random.chance(0.15)) {
      this.value(1);
      this.emit(`push local ${self.locals}`, 'add', 'pop static 1');
    } else if (self.locals > 0 && this.depth === 1 && random.chance(0.2)) {
      this.emit('push constant 5', 'add', `push local ${self.locals - 1}`, 'pop static 2');
    }
  }

  return() {
    if (this.random.chance(0.2)) this.value(1);
    this.value();
    this.emit('return');
  }
}
