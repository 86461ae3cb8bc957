// Java programs with a random hierarchy and random bodies. Numbers stay small, so that 16 bits and 32 agree.

const METHODS = 4;

export function randomObjects(random) {
  const types = [];
  const some = (kind, share) => types.filter((type) => type.kind === kind && random.chance(share));
  const add = (kind, name, parent, interfaces) => {
    const type = { kind, name, parent, interfaces };
    type.supertypes = new Set([
      type,
      ...[parent ?? [], interfaces].flat().flatMap((each) => [...each.supertypes]),
    ]);
    types.push(type);
  };
  add('interface', 'Root', undefined, []);
  random.times(random.between(1, 4), (n) =>
    add('interface', `I${n}`, undefined, [
      types[0],
      ...some('interface', 0.4).filter((each) => each !== types[0]),
    ]),
  );
  random.times(random.between(2, 8), (n) => {
    const parent = random.chance(0.75) ? some('class', 0.7).at(-1) : undefined;
    add('class', `C${n}`, parent, [types[0], ...some('interface', 0.3).filter((each) => each !== types[0])]);
  });
  const classes = types.filter(({ kind }) => kind === 'class');
  const below = (type, among = types) => among.filter(({ supertypes }) => supertypes.has(type));
  const signatures = random.times(METHODS, () =>
    random.times(random.pick([0, 1, 2, 7]), () => (random.chance(0.6) ? 'int' : random.pick(types))),
  );
  const heading = (n) =>
    `int m${n}(${signatures[n].map((type, index) => `${type.name ?? type} p${index}`).join(', ')})`;

  /** A body may call only the methods before it, so every program ends. */
  function body(owner, callable, parameters, length) {
    const locals = random.times(3, (n) => [`r${n}`, random.pick(types)]);
    const references = [
      ...parameters.flatMap((type, n) => (type === 'int' ? [] : [[`p${n}`, type]])),
      ...locals,
      ['Main.kept', types[0]],
    ];
    if (owner) references.push(['other', owner.other]);
    const numbers = [
      'a',
      'b',
      'c',
      'Main.total',
      ...parameters.flatMap((type, n) => (type === 'int' ? [`p${n}`] : [])),
      ...(owner ? ['x', 'this.x'] : []),
    ];
    const any = () =>
      random.pick([
        ...references.map(([name]) => name),
        `Main.all[${random.below(classes.length)}]`,
        ...(owner ? ['this'] : []),
      ]);
    const reference = (type) => {
      const fitting = references.filter(([, each]) => each.supertypes.has(type)).map(([name]) => name);
      const source = `((Object) ${any()})`;
      const element = `Main.${type.name}s[${random.below(2)}]`;
      return random.pick([
        ...fitting,
        element,
        `(${source} instanceof ${type.name} ? (${type.name}) ${source} : null)`,
        ...(type === types[0] ? [`${any()}.next()`].filter((text) => /^(this|Main.all)/.test(text)) : []),
      ]);
    };
    const call = (depth) => {
      const n = random.below(callable);
      const given = signatures[n]
        .map((type) => (type === 'int' ? number(depth) : reference(type)))
        .join(', ');
      const receiver = any();
      return owner?.parent && random.chance(0.2)
        ? `super.m${n}(${given})`
        : `(${receiver} == null ? 1 : ${receiver}.m${n}(${given}))`;
    };
    const condition = (depth) =>
      random.pick([
        () => `${number(depth)} ${random.pick(['<', '<=', '==', '!=', '>', '>='])} ${number(depth)}`,
        () => `(Object) ${any()} instanceof ${random.pick(types).name}`,
        () => `(Root) ${any()} == ${any()}`,
        () => `Main.flags[${number(0)} & 3]`,
        () =>
          depth > 0
            ? `(${condition(depth - 1)}) ${random.pick(['&&', '||', '^', '=='])} !(${condition(depth - 1)})`
            : 'true',
      ])();
    const number = (depth) => {
      if (depth === 0) return random.chance(0.7) ? random.pick(numbers) : String(random.below(100));
      const inner = () => number(random.below(depth));
      return random.pick([
        () => `((${inner()} ${random.pick([...'+-*&|^'])} ${inner()}) % 101)`,
        () => `(${inner()} ${random.pick([...'/%'])} (${inner()} | 1))`,
        () => `((${inner()} ${random.pick(['<<', '>>'])} (${inner()} & 7)) & 127)`,
        () => `(${condition(depth - 1)} ? ${inner()} : ${inner()})`,
        () => `(${random.pick(numbers)} = ${inner()})`,
        () => `Main.cells[${inner()} & 3]`,
        () => (callable > 0 ? call(depth - 1) : inner()),
      ])();
    };
    const block = (depth) => `{ ${random.times(random.between(1, 2), () => statement(depth)).join(' ')} }`;
    const statement = (depth) => {
      const [name, type] = random.pick(references);
      return random.pick([
        () => `${random.pick(numbers)} = ${number(3)};`,
        () => `Main.cells[${number(1)} & 3] ${random.pick(['=', '&='])} ${number(2)};`,
        () => `Main.flags[${number(1)} & 3] = ${condition(1)};`,
        () => `${name} = ${reference(type)};`,
        () =>
          `if (${name} == null || (Object) ${name} instanceof ${type.stored.name}) Main.${type.name}s[${random.below(2)}] = ${name};`,
        () => (depth > 0 ? `if (${condition(1)}) ${block(depth - 1)} else ${block(depth - 1)}` : ';'),
        () =>
          depth > 0
            ? `for (int i${depth} = 0; i${depth} < 2; i${depth}++) { if (${condition(0)}) ${random.pick(['break', 'continue'])}; ${block(depth - 1)} }`
            : ';',
      ])();
    };
    const start = locals.map(
      ([name, type]) =>
        `${type.name} ${name} = ${below(type, classes).length > 0 ? `(${type.name}) Main.all[${classes.indexOf(random.pick(below(type, classes)))}]` : 'null'};`,
    );
    const steps = random.times(
      length,
      () => `${statement(owner ? 1 : 2)}${owner ? '' : ` System.out.println(${call(2)});`}`,
    );
    return ['int a = 1, b = 2, c = 3;', ...start, ...steps, `return ${number(2)};`].join('\n');
  }

  for (const type of types) [type.stored, type.other] = [random.pick(below(type)), random.pick(types)];
  const declare = (type) => {
    const names = type.interfaces.map(({ name }) => name).join(', ');
    if (type.kind === 'interface')
      return `interface ${type.name} ${names && `extends ${names}`} { ${random.times(METHODS, (n) => (!names || random.chance(0.2) ? `${heading(n)};` : '')).join(' ')} ${names ? '' : 'Root next();'} }`;
    const methods = random.times(METHODS, (n) =>
      !type.parent || random.chance(0.4)
        ? `public ${heading(n)} {\n${body(type, n, signatures[n], 2)}\n}`
        : '',
    );
    type.next = random.pick(
      [...type.supertypes].filter(({ supertypes }) => supertypes.has(type.parent?.next ?? types[0])),
    );
    return `class ${type.name} ${type.parent ? `extends ${type.parent.name}` : ''} implements ${names} {
      int x = ${random.below(50)}; ${type.other.name} other;
      public ${type.next.name} next() { return this; }
      ${methods.join('\n')}
    }`;
  };
  return `class Main {
    static int total; static Root kept; static int[] cells = new int[4]; static boolean[] flags = new boolean[4];
    static Root[] all = new Root[${classes.length}];
    ${types.map(({ name, stored }) => `static ${name}[] ${name}s = new ${stored.name}[2];`).join('\n')}
    public static void main(String[] args) {
      ${classes.map(({ name }, n) => `all[${n}] = new ${name}();`).join(' ')}
      System.out.println(run());
    }
    static int run() {\n${body(undefined, METHODS, [], 6)}\n}
  }\n${types.map(declare).join('\n')}`;
}
