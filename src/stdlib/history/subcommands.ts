/** The subcommands of `history`. */

import { command } from '../../runtime/commands/define.ts';
import { tclError, type Outcome } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { reserveText } from '../../runtime/meter.ts';
import { integerOf } from '../../runtime/values/number.ts';
import { findText } from '../../runtime/values/text-search.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { history } from './events.ts';
import { selectWords } from './words.ts';

const PREVIOUS = -1;

export const add = command('event ?exec?', ([event, exec], interp) => {
  if (exec !== undefined && (toText(exec) === '' || !'exec'.startsWith(toText(exec)))) {
    throw tclError(`bad argument "${toText(exec)}": should be "exec"`);
  }
  interp.state(history).add(toText(event));
  return exec === undefined ? '' : interp.invokeIn(interp.scope, ['::eval', event]);
});

export const change = command('newValue ?event?', ([newValue, event = 0], interp) => {
  const list = interp.state(history);
  list.events.set(list.idOf(event), toText(newValue));
  return newValue;
});

export const clear = command('', (_, interp) => {
  const list = interp.state(history);
  list.events.clear();
  list.current = 0;
  return '';
});

export const event = command('?event?', ([name = PREVIOUS], interp) => {
  const list = interp.state(history);
  return list.textOf(list.idOf(name));
});

export const info = command('?count?', ([count], interp) => {
  const list = interp.state(history);
  const wanted = count === undefined ? Infinity : integerOf(count);
  if (wanted === undefined) throw tclError(`bad integer "${toText(count)}"`);
  const ids = [...list.events.keys()].filter((id) => list.current - id < wanted);
  return ids.map((id) => `${`${id}`.padStart(6)}  ${list.textOf(id).replaceAll('\n', '\n\t')}`).join('\n');
});

export const keep = command('?count?', ([count], interp) => {
  const list = interp.state(history);
  if (count === undefined) return list.keep;
  const limit = integerOf(count);
  if (typeof limit !== 'number' || limit < 0) throw tclError(`illegal keep count "${toText(count)}"`);
  list.keep = limit;
  list.forgetOld();
  return count;
});

export const nextid = command('', (_, interp) => interp.state(history).current + 1);

/** An event that is to take the place of the current one. */
export function earlierEvent(interp: Interpreter, name: Value): string {
  const list = interp.state(history);
  const id = list.idOf(name);
  if (id === list.current) throw tclError('cannot redo the current event');
  if (!list.events.has(id)) throw tclError(`event "${toText(name)}" is too far in the past`);
  return list.textOf(id);
}

export function substituted(event: string, old: string, replacement: string): string {
  const pieces: string[] = [];
  let from = 0;
  for (let at; old !== '' && (at = findText(event, old, from)) >= 0; from = at + old.length)
    pieces.push(event.slice(from, at));
  pieces.push(event.slice(from));
  reserveText(event.length + pieces.length * replacement.length);
  return pieces.join(replacement);
}

function runInstead(interp: Interpreter, script: string): Outcome {
  return interp.evaluate(interp.state(history).revise(script));
}

export const redo = command('?event?', ([name = PREVIOUS], interp) =>
  runInstead(interp, earlierEvent(interp, name)),
);

export const substitute = command('old new ?event?', ([old, replacement, name = PREVIOUS], interp) => {
  const [event, text] = [earlierEvent(interp, name), toText(old)];
  if (text === '' || findText(event, text) < 0) throw tclError(`"${text}" doesn't appear in event`);
  return runInstead(interp, substituted(event, text, toText(replacement)));
});

export const words = command('selector ?event?', ([selector, name = PREVIOUS], interp) => {
  const list = interp.state(history);
  return list.revise(selectWords(list.textOf(list.idOf(name)), toText(selector)));
});
