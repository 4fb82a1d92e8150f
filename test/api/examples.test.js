import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../../scripts/project.ts';

test('the rule service keeps answering beside a rule that spins and one that hoards', async () => {
  const server = spawn(process.execPath, ['examples/rule-service/server.js', '0'], { cwd: ROOT });
  onTestFinished(() => void server.kill());
  const [origin] = /http:\S+/.exec(await once(server.stdout, 'data'));
  const order = [];
  async function get(path) {
    const response = await fetch(origin + path);
    order.push(response.status);
    return response.json();
  }
  await get('/nothing');
  const spin = get('/spin');
  expect(await get('/route?path=/api/a&customer=acme')).toEqual({ pool: 'api', plan: 'gold' });
  const hog = get('/hog');
  expect(await get('/route')).toMatchObject({ file: 'route.tcl', line: 3 });
  expect([(await spin).limit, (await hog).limit]).toEqual(['timeMs', 'memoryBytes']);
  expect(order.slice(0, 2)).toEqual([404, 200]);
});

test('the device debugger follows its session', () => {
  const args = ['examples/device/debugger.js', 'examples/device/session.tcl'];
  expect(spawnSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' }).stdout).toBe(
    `pc=06 acc=4 counter=4
pc=06 acc=7 counter=3
pc=06 acc=9 counter=2
pc=06 acc=10 counter=1
halted, port: 10
bus fault at address 0x1000
`,
  );
});
