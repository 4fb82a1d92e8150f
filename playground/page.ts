/** The playground's page: its controls, and what it asks of its workers. */

import { EXAMPLES } from './examples.ts';
import type { Section } from './explain.ts';
import type { Reply, Request } from './messages.ts';
import { Output } from './output.ts';
import { Editor, Listing } from './panes.ts';
import { bytecodeRows, javascriptRows } from './rows.ts';

const TYPING_PAUSE_MS = 200;

function element<Type extends HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

const menu = element<HTMLSelectElement>('examples');
const output = new Output(element('output'));
const editor = new Editor(element('source'), explainSoon);
const bytecode = new Listing(element('bytecode'), 'Bytecode');
const javascript = new Listing(element('javascript'), 'Generated JavaScript');

function startWorker(): Worker {
  return new Worker(new URL('worker.js', import.meta.url), { type: 'module' });
}

function request(action: Request['action']): Request {
  return { action, script: editor.script, jit: element<HTMLInputElement>('jit').checked };
}

function showStatus(text: string): void {
  element('status').textContent = text;
}

function showJavaScript(sections: readonly Section[], note: string): void {
  javascript.show(javascriptRows(sections), editor.currentLine);
  element('javascript-note').textContent = note;
}

// The listings follow the text as it is typed.

const explainer = startWorker();
let typingTimer: ReturnType<typeof setTimeout> | undefined;
/** The script whose run the JavaScript listing comes from, if any. */
let observedScript: string | undefined;

function explainSoon(): void {
  menu.value = Object.keys(EXAMPLES).find((name) => EXAMPLES[name] === editor.script) ?? '';
  observedScript = undefined;
  clearTimeout(typingTimer);
  typingTimer = setTimeout(() => explainer.postMessage(request('explain')), TYPING_PAUSE_MS);
}

explainer.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
  if (reply.kind !== 'explained' || reply.script !== editor.script) return;
  bytecode.show(bytecodeRows(reply.bytecode), editor.currentLine);
  if (reply.script !== observedScript)
    showJavaScript(reply.javascript, 'A preview. Run to see what the JIT makes.');
};

// Each run has a worker of its own, so stopping one is ending its worker.

let runner: Worker | undefined;

function stop(status: string): void {
  if (runner === undefined) return;
  runner.onmessage = null;
  runner.terminate();
  runner = undefined;
  element('stop').ariaDisabled = 'true';
  showStatus(status);
}

function run(): void {
  stop('');
  output.clear();
  showStatus('Running…');
  element('stop').ariaDisabled = 'false';
  const asked = request('run');
  runner = startWorker();
  runner.onerror = () => stop('The browser ended the script');
  runner.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
    if ('text' in reply) return output.append(reply.kind, reply.text);
    if (reply.kind !== 'ended') return;
    stop(`${reply.failed ? 'Failed after' : 'Finished in'} ${reply.milliseconds.toFixed(0)} ms`);
    if (asked.script !== editor.script) return;
    observedScript = asked.script;
    const idle = asked.jit ? 'Nothing ran often enough for the JIT.' : 'The JIT was off.';
    showJavaScript(reply.javascript, reply.javascript.length > 0 ? 'What the JIT made in this run.' : idle);
  };
  runner.postMessage(asked);
}

// A script is shared in the fragment of the address, which is sent to no server. Opening one runs nothing.

async function share(): Promise<void> {
  history.replaceState(null, '', `#${new URLSearchParams({ script: editor.script })}`);
  try {
    await navigator.clipboard.writeText(location.href);
    showStatus('Link copied');
  } catch {
    showStatus('The link is in the address bar');
  }
}

function open(script: string): void {
  stop('');
  showStatus('');
  output.clear();
  editor.script = script;
}

function openAddress(): void {
  open(new URLSearchParams(location.hash.slice(1)).get('script') ?? Object.values(EXAMPLES)[0]);
}

function onKey(event: KeyboardEvent): void {
  if (event.key === 'Escape') return stop('Stopped');
  if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  event.stopPropagation();
  run();
}

menu.append(...Object.keys(EXAMPLES).map((name) => new Option(name)));
menu.onchange = () => open(EXAMPLES[menu.value]);
element('run').onclick = run;
element('stop').onclick = () => stop('Stopped');
element('share').onclick = share;
addEventListener('keydown', onKey, { capture: true });
addEventListener('hashchange', openAddress);
openAddress();
