// A BullMQ worker that runs the rule service's rules. Start one on each machine that shares the queue.
//
//     node worker.js 6379

import { readdirSync, readFileSync } from 'node:fs';
import { UnrecoverableError, Worker } from 'bullmq';
import { Interp, TclError } from 'tclvm';

const RULES = new URL('../rule-service/rules/', import.meta.url);
const connection = { host: '127.0.0.1', port: Number(process.argv[2] ?? 6379) };

function loadRule(file) {
  const tcl = new Interp({ limits: { timeMs: 2000, memoryBytes: 16 * 2 ** 20 } });
  tcl.define('plan', async ([customer]) => (customer.toString() === 'acme' ? 'gold' : 'free'));
  tcl.eval(readFileSync(new URL(file, RULES), 'utf8'), { file });
  return tcl.snapshot();
}

const templates = new Map(readdirSync(RULES).map((file) => [file.replace('.tcl', ''), loadRule(file)]));

// An asynchronous call gives way to the event loop, so BullMQ can renew its lock on a long job.
async function runRule({ name, data }) {
  const tcl = templates.get(name)?.spawn();
  if (tcl === undefined) throw new UnrecoverableError(`no such rule: ${name}`);
  try {
    return (await tcl.callAsync('handle', data)).toString();
  } catch (error) {
    // A rule that has failed would fail again, so it is not retried.
    throw error instanceof TclError ? new UnrecoverableError(error.message) : error;
  } finally {
    tcl.dispose();
  }
}

const worker = new Worker('rules', runRule, { connection, concurrency: 8 });
process.once('SIGTERM', () => worker.close());
