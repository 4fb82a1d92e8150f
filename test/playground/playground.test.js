// Drives the playground in Chromium, if it is installed. The variable CHROMIUM names a browser that is not Debian's.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../../scripts/project.ts';

const executablePath = process.env.CHROMIUM ?? '/usr/bin/chromium';
const eventually = (read) => expect.poll(read, { timeout: 30_000 });

async function freePort() {
  const listener = createServer().listen(0, '127.0.0.1');
  await once(listener, 'listening');
  const { port } = listener.address();
  await once(listener.close(), 'close');
  return port;
}

describe.skipIf(!existsSync(executablePath))('the playground', () => {
  let server, address, browser;

  beforeAll(async () => {
    const args = ['--import', 'tsx', 'playground/serve.ts', `${await freePort()}`];
    server = spawn(process.execPath, args, { cwd: ROOT, stdio: ['ignore', 'pipe', 'ignore'] });
    [address] = /http:\S+/.exec(await once(server.stdout, 'data'));
    browser = await chromium.launch({ executablePath });
  });

  afterAll(async () => {
    server?.kill();
    await browser?.close();
  });

  async function open(script, options) {
    const page = await browser.newPage(options);
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    onTestFinished(async () => {
      await page.close();
      expect(errors).toEqual([]);
    });
    await page.goto(script === undefined ? address : `${address}#${new URLSearchParams({ script })}`);
    return page;
  }

  async function run(page) {
    await page.click('#run');
    await eventually(() => page.textContent('#status')).toMatch(/^(Finished|Failed)/);
    return page.textContent('#output');
  }

  const linked = async (page, pane) => (await page.locator(`#${pane} .linked`).allTextContents()).join('\n');

  test('runs every example', async () => {
    const page = await open();
    const expected = {
      Primes: 'There are 41538 primes below 500000.\n',
      Mandelbrot: '##########',
      'Counting words': 'a        ********\n',
      Coroutines: '280571172992510140037611932413038677189525\n3\n2\n1\nLift-off\n',
      Objects: '::savings gets 20, and has 120\n',
      Errors: '(procedure "average" line 2)',
    };
    expect(await page.locator('option:not([hidden])').allTextContents()).toEqual(Object.keys(expected));
    for (const [name, output] of Object.entries(expected)) {
      await page.selectOption('#examples', name);
      expect(await run(page)).toContain(output);
    }
  });

  test('links the script, its bytecode and its JavaScript by line', async () => {
    const page = await open(
      'proc f {n} {\n  expr {$n * 12345}\n}\nproc cold {} {expr {$n * 54321}}\ntime {f 2} 5000',
    );
    await run(page);
    await eventually(() => page.textContent('#bytecode')).toContain('54321');
    expect(await page.textContent('#javascript')).not.toContain('54321');
    await page.locator('#source .cm-line').nth(1).click();
    await eventually(() => linked(page, 'bytecode')).toContain('12345');
    await eventually(() => linked(page, 'javascript')).toContain('12345');
    await page.locator('#bytecode .cm-line', { hasText: '54321' }).last().click();
    await eventually(() => linked(page, 'source')).toContain('proc cold');
  });

  test('makes no JavaScript with the JIT off', async () => {
    const page = await open('for {set i 0} {$i < 9999} {incr i} {}; set i');
    await page.uncheck('#jit');
    expect(await run(page)).toBe('9999\n');
    expect(await page.textContent('#javascript .cm-content')).toBe('');
  });

  test('works by keyboard, and stops a script that prints for ever', async () => {
    const page = await open('');
    const { keyboard } = page;
    for (let control = 0; control < 6; control++) await keyboard.press('Tab');
    await keyboard.type('while 1 {puts again}');
    await keyboard.press('Control+Enter');
    await eventually(() => page.textContent('#output')).toMatch(/again\n\nFurther output is not shown.\n$/);
    await keyboard.press('Escape');
    expect(await page.textContent('#status')).toBe('Stopped');
    await keyboard.press('Tab');
    expect(await page.evaluate(() => document.activeElement.id)).toBe('output');
  });

  test('shows output as text only, up to an exit', async () => {
    const page = await open('puts -nonewline {<b>bold</b>}; exit; puts never');
    expect(await run(page)).toMatch(/^<b>bold<\/b>script exited/);
    expect(await page.locator('#output b').count()).toBe(0);
  });

  test('shares a script by its address, which runs nothing until asked', async () => {
    const page = await open('');
    await page.fill('#source .cm-content', 'puts "é & 100% #+"');
    await page.click('#share');
    const other = await open();
    await other.goto(page.url());
    await eventually(() => other.textContent('#bytecode')).toContain('100%');
    expect(await other.textContent('#output')).toBe('');
    expect(await run(other)).toBe('é & 100% #+\n');
  });

  test('fits a phone', async () => {
    const page = await open('puts hello', { viewport: { width: 375, height: 667 }, isMobile: true });
    expect(await run(page)).toBe('hello\n');
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
    expect((await page.locator('#output').boundingBox()).y).toBeLessThan(600);
  });
});
