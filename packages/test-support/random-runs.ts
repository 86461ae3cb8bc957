// Random Jack programs that are mostly runs of like statements: sprites, strings, and calls with constant arguments.

export function randomRuns(random) {
  const block = (calls) => random.times(random.between(1, 4), () => run(random, calls)).join('\n');
  return {
    'Main.jack': `class Main {
static Array list; static int sum, depth;
function void main() {
  var int at; var String text;
  let sum = 0; let depth = 0; let list = Array.new(400); let at = 16384 + (Memory.peek(5000) & 255);
  ${block(['note', 'inner'])}
  do Main.inner(1, 2, 3);
  let list[399] = sum;
  return;
}
function int inner(int at, int y, int z) {
  var String text;
  if (depth > 5) { return y; }
  let depth = depth + 1; let at = 17000 + ((at + z) & 255);
  ${block(random.chance(0.3) ? ['note', 'inner'] : ['note'])}
  return at;
}
function int note(int x, int y, int z) {
  let sum = sum + sum + x - y + (z & 1023); do Memory.poke(24000 + (sum & 63), sum);
  if (sum < 0) { let sum = sum + 1; do Memory.poke(24100, z); }
  return sum;
}
}`,
  };
}

function run(random, calls) {
  const count = random.pick([2, 3, 8, 20, 40, 120]);
  const [first, second, third] = random.times(3, () => column(random));
  const callee = random.pick(calls);
  let offset = 0;
  const steps = random.pick([[1], [32], [1, 1, 31], [-1, 5, 0, 9]]);
  const address = () => `at + ${spelt((offset += random.pick(steps)))}`;
  const masked = (at) =>
    random.pick([
      () => `Memory.peek(${at}) | ${first()}`,
      () => `(Memory.peek(${at}) & ${second()}) | ${first()}`,
      first,
    ])();
  const text = () => random.times(random.between(1, count), () => random.pick([...'eeta  Z?~'])).join('');
  const row = random.pick([
    () => `do Memory.poke(${address()}, ${first()});`,
    () => `do Memory.poke(${16384 + random.below(8192)}, ${first()});`,
    () => [address()].map((at) => `do Memory.poke(${at}, ${masked(at)});`)[0],
    () => [address()].map((at) => `do Memory.poke(${at}, ${first()} | Memory.peek(${at}));`)[0],
    (index) => `let list[${index}] = ${first()};`,
    () => `do Main.${callee}(${first()}, ${second()}, ${third()});`,
    () => `do Main.${callee}(at + ${first()}, sum, list[${random.below(3)}] - ${second()});`,
    (index) => `let list[${index}] = Main.${callee}(${first()}, 7, ${second()});`,
    () => `do Main.note(${first()}, 0, 0); do Memory.poke(${address()}, ${second()});`,
    (index) => (index < 3 ? `do Output.printString("${text()}");` : ''),
    (index) => (index < 3 ? `let text = "${text()}"; let list[${index}] = text;` : ''),
  ]);
  return random.times(count, row).join(' ');
}

/** Constants with the kinds of order that real data has. */
function column(random) {
  let value = random.word();
  const [step, few] = [random.between(-3, 40), random.times(3, () => random.word())];
  const next = random.pick([
    () => value,
    () => value + step,
    () => random.pick(few),
    () => (random.chance(0.7) ? value : random.between(-32768, 32767)),
    () => (random.chance(0.9) ? 1024 * random.between(-32, 31) : random.word()),
    () => random.between(-5, 300),
    () => random.pick([0, -1, -1, random.word()]),
  ]);
  return () => spelt((value = (next() << 16) >> 16));
}

export function spelt(value) {
  return value < 0 ? `(~${~value})` : String(value);
}
