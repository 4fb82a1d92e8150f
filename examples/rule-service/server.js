// An HTTP service that runs a customer's Tcl rule on each request, in a fresh, limited interpreter.
//
//     node examples/rule-service/server.js 8080
//     curl 'localhost:8080/route?path=/api/orders&customer=acme'
//     curl localhost:8080/spin & curl localhost:8080/hog & curl 'localhost:8080/route?path=/a.png'

import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { Interp, TclError, TclLimitError } from 'tclvm';

const RULES = new URL('rules/', import.meta.url);
const LIMITS = { timeMs: 2000, memoryBytes: 16 * 2 ** 20, depth: 200 };
const PLANS = new Map([['acme', 'gold']]);

/** Stands for a database query. */
async function findPlan(customer, signal) {
  await sleep(1, undefined, { signal });
  return PLANS.get(customer) ?? 'free';
}

function loadRule(file) {
  const tcl = new Interp({ limits: LIMITS, stdout: () => {}, stderr: () => {} });
  tcl.define('plan', ([customer], { signal }) => findPlan(customer.toString(), signal), {
    usage: 'customer',
  });
  tcl.eval(readFileSync(new URL(file, RULES), 'utf8'), { file });
  return tcl.snapshot();
}

const templates = new Map(readdirSync(RULES).map((file) => [`/${file.replace('.tcl', '')}`, loadRule(file)]));

async function answer(url, signal) {
  const tcl = templates.get(url.pathname)?.spawn();
  if (tcl === undefined) return [404, { error: 'no such rule' }];
  try {
    const result = await tcl.callAsync('handle', new Map(url.searchParams), { signal });
    return [200, JSON.stringify(Object.fromEntries(result.toDict()))];
  } catch (error) {
    if (error instanceof TclLimitError) return [503, { error: error.message, limit: error.limit }];
    if (error instanceof TclError) return [500, { error: error.message, file: error.file, line: error.line }];
    throw error;
  } finally {
    tcl.dispose();
  }
}

const server = createServer(async (request, response) => {
  const gone = new AbortController();
  response.on('close', () => gone.abort());
  try {
    const [status, body] = await answer(new URL(request.url, 'http://localhost'), gone.signal);
    response.writeHead(status, { 'content-type': 'application/json' });
    response.end(`${typeof body === 'string' ? body : JSON.stringify(body)}\n`);
  } catch {
    // The client has gone, or sent a malformed URL.
    response.writeHead(400).end();
  }
});

server.listen(Number(process.argv[2] ?? 8080), '127.0.0.1', () => {
  console.log(`listening on http://127.0.0.1:${server.address().port}`);
});
