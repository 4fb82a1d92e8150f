// `npm run test:browser`: bundles the built `tclvm` entry with no shims, and runs it in Chromium with and
// without a content security policy. The variable CHROMIUM names the browser, if it is not Debian's.

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { after, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';

const entryPoints = [fileURLToPath(new URL('page.js', import.meta.url))];
const { outputFiles } = await build({ entryPoints, bundle: true, platform: 'browser', write: false });

const server = createServer(({ url }, response) => {
  if (url === '/page.js')
    return response.setHeader('content-type', 'text/javascript; charset=utf-8').end(outputFiles[0].text);
  if (url === '/strict') response.setHeader('content-security-policy', "default-src 'self'");
  response.setHeader('content-type', 'text/html').end('<script src="/page.js"></script>');
}).listen(0, '127.0.0.1');
await once(server, 'listening');
server.unref();

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
after(() => browser.close());

for (const [path, usedJit] of [
  ['/open', true],
  ['/strict', false],
]) {
  test(usedJit ? 'runs with the JIT' : 'runs where generating code is forbidden', async () => {
    const page = await browser.newPage();
    const logged = [];
    page.on('console', (message) => message.type() === 'log' && logged.push(message.text()));
    page.on('pageerror', (error) => logged.push(error.message));
    await page.goto(`http://127.0.0.1:${server.address().port}${path}`);
    const outcome = await page.evaluate(() => globalThis.outcome);
    assert.deepEqual(logged, ['to the console']);
    const expected = {
      fib: 17711,
      waited: 'a',
      slept: '1970',
      limit: 'steps',
      aborted: 'TimeoutError',
      output: 'é\n',
    };
    assert.deepEqual(outcome, { ...expected, usedJit });
  });
}
