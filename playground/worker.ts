/** Compiles and runs scripts away from the page, which stays responsive and can end a run at any time. */

import { withOutput } from '../src/api/output.ts';
import { attempt, Completion } from '../src/runtime/completion.ts';
import { contextNamed } from '../src/runtime/frame.ts';
import { errorInfoOf, finishTopLevel, valueOf } from '../src/runtime/return-options.ts';
import { TclText } from '../src/runtime/values/text.ts';
import { toText } from '../src/runtime/values/value.ts';
import { flushChannels } from '../src/stdlib/channels/table.ts';
import { standardLibrary } from '../src/stdlib/index.ts';
import { ExitRequest } from '../src/stdlib/processes/exit.ts';
import { Machine } from '../src/vm/machine.ts';
import { explain, RecordingEngine } from './explain.ts';
import type { OutputKind, Reply, Request } from './messages.ts';

const FILE = 'script.tcl';
const MOST_WRITES = 10_000;
const MOST_CHARACTERS = 500_000;

function reply(message: Reply): void {
  postMessage(message);
}

/** A script can print far faster than a page can draw, and Stop has to keep working. */
function limitedPrinter(): (kind: OutputKind, text: string) => void {
  let [writes, characters] = [MOST_WRITES, MOST_CHARACTERS];
  return (kind, text) => {
    if (writes <= 0 || characters <= 0) return;
    reply({ kind, text: text.slice(0, characters) });
    characters -= text.length;
    if (--writes <= 0 || characters <= 0) reply({ kind: 'notice', text: '\nFurther output is not shown.\n' });
  };
}

function run({ script, jit }: Request): void {
  const print = limitedPrinter();
  const host = withOutput(
    {},
    { stdout: (text) => print('stdout', text), stderr: (text) => print('stderr', text) },
  );
  const engine = new RecordingEngine(standardLibrary, jit ? 'hot' : 'off');
  const interp = new Machine(standardLibrary, host, { engine });
  const source = new TclText(script, { file: FILE, line: 1 });
  const started = performance.now();
  const result = finishTopLevel(
    interp.runNow(() => interp.evaluateTopLevel(source, interp.globalScope, contextNamed(`file "${FILE}"`))),
  );
  const milliseconds = performance.now() - started;
  flushChannels(interp);

  const failed = result instanceof Completion && !(result.uncatchable instanceof ExitRequest);
  if (failed) {
    limitedPrinter()('stderr', `${errorInfoOf(result)}\n`);
  } else {
    const text = toText(valueOf(attempt(() => toText(valueOf(result)))));
    if (text !== '') print('notice', `${text}\n`);
  }
  reply({ kind: 'ended', failed, milliseconds, javascript: engine.translated(FILE, script) });
}

onmessage = ({ data: request }: MessageEvent<Request>) => {
  const { action, script } = request;
  if (action === 'run') return run(request);
  const listings = attempt(() => explain(script));
  reply({
    kind: 'explained',
    script,
    ...(listings instanceof Completion ? { bytecode: [], javascript: [] } : listings),
  });
};
