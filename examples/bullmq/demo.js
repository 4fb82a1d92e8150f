// Starts redis-server on loopback and two workers, sends them jobs, and prints the answers.
//
//     cd examples/bullmq && npm install && npm run demo

import { fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { Queue, QueueEvents } from 'bullmq';

const JOBS = [
  ['route', { path: '/api/orders', customer: 'acme' }],
  ['spin', {}],
  ['hog', {}],
  ['route', { path: '/static/app.js' }],
];

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

async function startRedis(port) {
  const redis = spawn('redis-server', ['--bind', '127.0.0.1', '--port', `${port}`, '--save', '']);
  await new Promise((resolve, reject) => {
    redis.on('error', reject).on('exit', () => reject(new Error('redis-server did not start')));
    redis.stdout.on('data', (text) => text.includes('Ready to accept connections') && resolve());
  });
  return redis;
}

const connection = { host: '127.0.0.1', port: await freePort() };
const redis = await startRedis(connection.port);
const workers = [1, 2].map(() => fork(new URL('worker.js', import.meta.url), [`${connection.port}`]));
const queue = new Queue('rules', { connection });
const events = new QueueEvents('rules', { connection });
try {
  await events.waitUntilReady();
  const jobs = await queue.addBulk(JOBS.map(([name, data]) => ({ name, data })));
  for (const job of jobs) {
    const answer = await job.waitUntilFinished(events, 30_000).catch((error) => `failed: ${error.message}`);
    console.log(`${job.name}: ${answer}`);
  }
} finally {
  const running = workers.filter((worker) => worker.kill());
  await Promise.all([queue.close(), events.close(), ...running.map((worker) => once(worker, 'exit'))]);
  redis.kill();
}
