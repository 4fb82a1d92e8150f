/** The `trace` command: its arguments, in the modern and the classic forms. */

import { command } from '../../runtime/commands/define.ts';
import { alternatives, choose, wrongArgs } from '../../runtime/commands/usage.ts';
import { tclError } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { spendOn } from '../../runtime/meter.ts';
import { elementsOf, listOf } from '../../runtime/values/list.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { wordsAfter } from '../../runtime/values/words.ts';
import type { TraceEvent } from '../../runtime/variables/traces.ts';
import { toCommand } from '../namespaces/lookup.ts';
import { Callback } from './callback.ts';
import { CommandTrace } from './commands.ts';
import { addExecutionTrace, ExecutionTrace, executionTraces, removeExecutionTrace } from './execution.ts';
import { addVariableTrace, removeVariableTrace, ScriptTrace, variableTraces } from './variables.ts';

const OPTIONS = ['add', 'info', 'remove', 'variable', 'vdelete', 'vinfo'] as const;
const KINDS = ['execution', 'command', 'variable'] as const;

type Kind = (typeof KINDS)[number];

/** In the order in which `trace info` lists them. */
const VARIABLE_EVENTS: readonly TraceEvent[] = ['array', 'read', 'write', 'unset'];
const CLASSIC_EVENTS: readonly TraceEvent[] = ['read', 'write', 'unset', 'array'];
const COMMAND_EVENTS = ['rename', 'delete'];
const EXECUTION_EVENTS = ['enter', 'leave', 'enterstep', 'leavestep'];
const VARIABLE_CHOICES = VARIABLE_EVENTS.toSorted();
const COMMAND_CHOICES = COMMAND_EVENTS.toSorted();

function parseEvents<Event extends string>(
  list: Value,
  events: readonly Event[],
  choices: readonly Event[],
): Event[] {
  const chosen = elementsOf(list).map((word) => choose(word, choices, 'operation', true));
  if (chosen.length > 0) return events.filter((event) => chosen.includes(event));
  const message = `bad operation list "": must be one or more of ${alternatives(choices)}`;
  throw tclError(message, 'TCL', 'OPERATION', 'TRACE', 'NOOPS');
}

/** Object systems put the same trace on each instance. */
let lastVariableEvents: { readonly list: string; readonly events: readonly TraceEvent[] } | undefined;

function variableEvents(value: Value): readonly TraceEvent[] {
  const list = toText(value);
  if (lastVariableEvents?.list !== list)
    lastVariableEvents = { list, events: parseEvents(value, VARIABLE_EVENTS, VARIABLE_CHOICES) };
  return lastVariableEvents.events;
}

function parseLetters(value: Value): TraceEvent[] {
  const letters = toText(value);
  spendOn(letters);
  if (/^[rwua]+$/.test(letters)) return VARIABLE_EVENTS.filter((event) => letters.includes(event[0]));
  const message = `bad operations "${letters}": should be one or more of rwua`;
  throw tclError(message, 'TCL', 'OPERATION', 'TRACE', 'BADOPS');
}

function commandTraces(interp: Interpreter, kind: Kind, name: Value): (CommandTrace | ExecutionTrace)[] {
  const target = toCommand(interp, name);
  if (kind === 'execution') return executionTraces(target);
  return target.watchers?.filter((watcher) => watcher instanceof CommandTrace) ?? [];
}

function change(
  interp: Interpreter,
  adding: boolean,
  kind: Kind,
  name: Value,
  list: Value,
  script: Value,
): void {
  if (kind === 'variable') {
    const events = variableEvents(list);
    if (adding) addVariableTrace(interp, name, new ScriptTrace(events, new Callback(script), false));
    else removeVariableTrace(interp, name, events, toText(script));
    return;
  }
  const events =
    kind === 'command'
      ? parseEvents(list, COMMAND_EVENTS, COMMAND_CHOICES)
      : parseEvents(list, EXECUTION_EVENTS, EXECUTION_EVENTS);
  const target = toCommand(interp, name);
  if (adding) {
    if (kind === 'command') target.watch(new CommandTrace(target, events, new Callback(script)));
    else addExecutionTrace(target, new ExecutionTrace(events, new Callback(script)));
    return;
  }
  const found = commandTraces(interp, kind, name).find(
    (each) => each.callback.text === toText(script) && each.events.join() === events.join(),
  );
  if (found instanceof ExecutionTrace) removeExecutionTrace(target, found);
  else if (found !== undefined) target.unwatch(found);
}

export const trace = command('option ?arg ...?', (words, interp, self) => {
  const option = choose(words[0], OPTIONS);
  const args = wordsAfter(words, 1);
  if (option === 'vinfo') {
    if (args.length !== 1) return wrongArgs(self, 'vinfo name');
    const lettersOf = ({ events }: ScriptTrace): string =>
      CLASSIC_EVENTS.map((event) => (events.includes(event) ? event[0] : '')).join('');
    return listOf(
      variableTraces(interp, args[0]).map((each) => listOf([lettersOf(each), each.callback.text])),
    );
  }
  if (option === 'variable' || option === 'vdelete') {
    if (args.length !== 3) return wrongArgs(self, `${option} name ops command`);
    const events = parseLetters(args[1]);
    if (option === 'vdelete') removeVariableTrace(interp, args[0], events, toText(args[2]));
    else addVariableTrace(interp, args[0], new ScriptTrace(events, new Callback(args[2]), true));
    return '';
  }
  if (args.length === 0)
    return wrongArgs(self, option === 'info' ? 'info type name' : `${option} type ?arg ...?`);
  const kind = choose(args[0], KINDS);
  if (option === 'info') {
    if (args.length !== 2) return wrongArgs(self, `info ${kind} name`);
    const traces =
      kind === 'variable' ? variableTraces(interp, args[1]) : commandTraces(interp, kind, args[1]);
    return listOf(traces.map(({ events, callback }) => listOf([listOf([...events]), callback.text])));
  }
  if (args.length !== 4) return wrongArgs(self, `${option} ${kind} name opList command`);
  change(interp, option === 'add', kind, args[1], args[2], args[3]);
  return '';
});
