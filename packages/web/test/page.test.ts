import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { n2t } from '#test/command';
import { copyOf, folderWith, read, ROOT } from '#test/files';
import { describeInBrowser, launch, serve, stopServers } from './browser';

const SNAKE = join(ROOT, 'test-programs/Snake');
/** The sample game, with a snake that waits for a key before each move, so that no test races it. */
function patientSnake() {
  const folder = copyOf(SNAKE);
  const game = read(folder, 'Game.jack').replace(
    'let key = Keyboard.keyPressed();',
    'let key = Keyboard.keyPressed(); while ((key = 0) & (ticks = 0)) { let key = Keyboard.keyPressed(); }',
  );
  writeFileSync(join(folder, 'Game.jack'), game);
  return folder;
}

describeInBrowser('the page', () => {
  let browser, page, complaints, requested;

  beforeAll(async () => (browser = await launch()));
  afterAll(() => browser?.close());
  beforeEach(async () => {
    page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    page.setDefaultTimeout(60_000);
    [complaints, requested] = [[], new Set()];
    page.on('pageerror', ({ message }) => complaints.push(message));
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    page.on(
      'request',
      (request) => /^https?:/.test(request.url()) && requested.add(new URL(request.url()).origin),
    );
  });
  afterEach(async () => {
    await page.close();
    await stopServers();
    expect(complaints).toEqual([]);
  });

  const open = async (folder, ...args) => page.goto(String(await serve(folder, ...args)));
  const status = (text) => page.getByRole('status').filter({ hasText: text }).waitFor();
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const here = (layer) => page.locator(`.pane.${layer} .here`).innerText();
  const valueOf = (name) => page.locator('.variables').getByLabel(name, { exact: true }).first().inputValue();
  const toggleBreakpoint = async (layer, line) => {
    await page
      .locator(`.pane.${layer} .cm-lineNumbers`)
      .getByText(String(line), { exact: true })
      .last()
      .click();
  };
  /** Waits until the middle of a square of the game's grid is black. */
  const covers = (column, row) =>
    page.waitForFunction(
      ([x, y]) =>
        document.querySelector('canvas').getContext('2d').getImageData(x, y, 1, 1).data.join() ===
        '0,0,0,255',
      [column * 16 + 8, row * 16 + 8],
    );
  const steer = async () => {
    await covers(4, 8);
    await page.keyboard.down('ArrowUp');
    await status('The program has ended');
    await covers(4, 2);
    await page.keyboard.up('ArrowUp');

    await press('Restart');
    await covers(4, 8);
    await page.keyboard.down('q');
    await status('The program has ended');
    await covers(5, 8);
  };

  test('plays the sample game by keyboard, with no other server', async () => {
    await open(patientSnake(), '.');
    await steer();
    expect([...requested]).toEqual([new URL(page.url()).origin]);
  });

  test('stops on a Jack line, steps both ways, and finds the last write', async () => {
    await open(SNAKE, '.');
    await status('The program has ended');
    await page.getByLabel('File of Source').selectOption('Game.jack');
    await toggleBreakpoint('source', 10);
    await page.locator('.breakpoint').waitFor();
    await press('Restart');
    await status('Breakpoint at Game.jack:10');
    expect(
      [await here('source'), await here('vm'), await here('assembly')].map((line) => line.trim()),
    ).toEqual(['let food = 266;', 'push constant 266', '@266']);
    expect(await page.locator('.stack .frame .name').allInnerTexts()).toEqual([
      'Game.new',
      'Main.main',
      'Sys.init',
    ]);

    await press('Step');
    await status('Paused at Game.jack:11');
    expect(await valueOf('food')).toBe('266');
    await press('Back');
    await status('Game.jack:10');
    expect(await valueOf('food')).toBe('0');

    await page.getByLabel('Last write of step').first().click();
    await status(/step, from 0 to 1 at Game.jack:9/);
    await page.getByLabel('Watch food').first().click();
    await toggleBreakpoint('source', 10);
    await press('Run');
    await status(/food, from 0 to 266 at Game.jack:10/);
    await page.getByLabel('Step by').selectOption('VM command');
    await press('Step');
    await status('Paused at Game.jack:11');
    await press('Out');
    await status('Paused at Main.jack:5');
  });

  test('reloads a saved file, shows errors in place, and shows source as text', async () => {
    const main = (body) =>
      `class Main {\n  // <img src=x onerror=alert(1)>\n  function void main() {\n${body}\n    return;\n  }\n}`;
    const folder = folderWith({ 'Main.jack': main('do Screen.drawRectangle(0, 0, 15, 15);') });
    await open(folder, '.');
    await covers(0, 0);
    await page.getByText('<img src=x onerror=alert(1)>').waitFor();
    expect(await page.locator('.pane img:not(.cm-widgetBuffer)').count()).toBe(0);
    await toggleBreakpoint('source', 5);
    await page.locator('.breakpoint').waitFor();

    writeFileSync(join(folder, 'Main.jack'), main('let missing = 1;'));
    await status('does not build');
    expect(await page.locator('.cm-line:has(.underlined) + .message').innerText()).toMatch(
      'error: no variable named missing',
    );

    writeFileSync(join(folder, 'Main.jack'), main('\n\ndo Screen.drawRectangle(32, 0, 47, 15);'));
    await status('Breakpoint at Main.jack:7');
    await covers(2, 0);
    expect(await page.locator('.message').count()).toBe(0);
  });

  test('replays a key after going back, and then lets it go', async () => {
    const body = [
      'while (Keyboard.keyPressed() = 0) {}',
      'do Sys.wait(1);',
      'while (Keyboard.keyPressed() > 0) {}',
      'return;',
    ];
    await open(
      folderWith({ 'Main.jack': `class Main { function void main() {\n${body.join('\n')} } }` }),
      '.',
    );
    await toggleBreakpoint('source', 3);
    await page.locator('.breakpoint').waitFor();
    await status('Running');
    await page.locator('canvas').focus();
    await page.keyboard.down('x');
    await status('Breakpoint at Main.jack:3');
    await page.keyboard.up('x');
    await press('Run back');
    await status('Back at the start');
    await press('Run');
    await status('Breakpoint at Main.jack:3');
    await press('Run');
    await status('The program has ended');
  });

  test('measures an unlimited clock, and still answers', async () => {
    await open(folderWith({ 'Count.asm': '(LOOP)\n@count\nM=M+1\n@LOOP\n0;JMP' }), 'Count.asm');
    await page.getByLabel('Clock').press('End');
    await page.getByText('unlimited').waitFor();
    await page.getByText(/measured [\d.]+ [MG]Hz/).waitFor();
    await press('Pause');
    await status('Paused at PC');
    await page.getByLabel('Last write of count').first().click();
    await status(/About to change RAM\[16\], count, from -?\d+ to -?\d+ at PC 1/);
  });

  test('an exported file plays with no server at all', async () => {
    const folder = patientSnake();
    expect(n2t(folder, 'build', '.', '-o', 'game.html').status).toBe(0);
    await page.goto(String(pathToFileURL(join(folder, 'game.html'))));
    await steer();
    expect([...requested]).toEqual([]);
  });

  test('an exported file says why a program went wrong', async () => {
    const folder = folderWith({
      '<b>/Main.jack': 'class Main { function void main() { do Sys.wait(-1); return; } }',
    });
    n2t(folder, 'build', '<b>', '-o', 'game.html');
    await page.goto(String(pathToFileURL(join(folder, 'game.html'))));
    await status('Sys.wait was given a negative time');
    expect([await page.title(), await page.getByRole('heading').innerText()]).toEqual(['<b>', '<b>']);
  });
});
