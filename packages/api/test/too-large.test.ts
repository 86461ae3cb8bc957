import { build } from 'n2t';

const numbered = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');

function refusalOf(members) {
  try {
    build({ 'Main.jack': `class Main { ${members} }` }, { level: 's' });
  } catch (error) {
    return error.message;
  }
}

test('a table counts for the function that uses it', () => {
  const sprite = numbered(14000, (index) => `let a[${index}] = ${2 + ((index * index) % 32749)};`);
  const refusal = refusalOf(
    `function void main() { var Array a; let a = Memory.peek(8000); ${sprite} return; }`,
  );
  expect(refusal).toMatch(/the largest functions, in words:\n +[34]\d,\d{3} {2}Main.main\n/);
  expect(refusal).not.toMatch('$data');
});

test('statics that end below the heap are told that the stack needs room too', () => {
  const refusal = refusalOf(`${numbered(2010, (index) => `static int s${index};`)}
    function void main() { while (true) { ${numbered(2010, (index) => `let s${index} = s${index} + s${(index + 1) % 2010} + 1;`)} do Memory.poke(8000, s0); } return; }`);
  expect(refusal).toMatch(/fill RAM up to RAM\[2,0[1-4]\d\], which leaves no room for the stack/);
  expect(refusal).toMatch('the stack needs at least 32 words below the heap, so they must end by RAM[2,015]');
});
