/** Loops whose bodies are not known until they run. */

import { countTurns, settingLoopVariable } from '../../runtime/clauses.ts';
import type { Definition } from '../../runtime/commands/command.ts';
import { routine } from '../../runtime/commands/define.ts';
import { wrongArgs } from '../../runtime/commands/usage.ts';
import { attempt, Code, Completion, tclError, unwrap, type Result } from '../../runtime/completion.ts';
import { contextNamed, type FrameContext } from '../../runtime/frame.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { reserveList } from '../../runtime/meter.ts';
import type { Routine } from '../../runtime/suspension.ts';
import { dictOf, toDict } from '../../runtime/values/dict.ts';
import { elementsOf, listOf } from '../../runtime/values/list.ts';
import { toBoolean } from '../../runtime/values/number.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { roomFor, wordsOf } from '../../runtime/values/words.ts';

/** Whether a body's result ends its loop. Anything but a value, `break` or `continue` is thrown on. */
function breaks(result: Result): boolean {
  if (!(result instanceof Completion) || result.code === Code.Continue) return false;
  if (result.code === Code.Break) return true;
  throw result;
}

function* repeat(interp: Interpreter, name: string, test: Value, body: Value, step?: Value): Routine {
  const context = contextNamed(`"${name}" body`);
  while (toBoolean(unwrap(yield interp.evaluateExpression(test)))) {
    if (breaks(yield interp.evaluate(body, interp.scope, context))) break;
    const stepped = step === undefined ? '' : yield interp.evaluate(step);
    if (!(stepped instanceof Completion)) continue;
    return stepped.code === Code.Break ? '' : stepped.addTrace('("for" loop-end command)');
  }
  return '';
}

export const whileCommand = routine('test command', ([test, body], interp) =>
  repeat(interp, 'while', test, body),
);

export const forCommand = routine('start test next command', function* ([start, test, step, body], interp) {
  const started = yield interp.evaluate(start);
  if (started instanceof Completion) return started.addTrace('("for" initial command)');
  return yield* repeat(interp, 'for', test, body, step);
});

function assign(interp: Interpreter, command: string, name: Value, value: Value): void {
  const assigned = attempt(() => interp.setVar(name, value));
  if (assigned instanceof Completion) throw assigned.addTrace(settingLoopVariable(command, toText(name)));
}

/** Runs `body` with `values` going to `names` in turn. Returns whether it got to the end. */
function* iterate(
  interp: Interpreter,
  command: string,
  names: readonly Value[],
  values: readonly Value[],
  body: Value,
  results?: Value,
  collect?: (value: Value) => void,
): Routine<boolean> {
  const context: FrameContext = {
    describe: () => `"${command}" body`,
    seamless: command === 'dict map' ? 'in procs' : undefined,
    holds: [values, results],
  };
  for (let at = 0; at < values.length;) {
    for (let place = 0; place < names.length; place++) assign(interp, command, names[place], values[at++]);
    const result = yield interp.evaluate(body, interp.scope, context);
    if (breaks(result)) return false;
    if (!(result instanceof Completion)) collect?.(result);
  }
  return true;
}

/** The values of all the turns of a `foreach` in one array. `widths` has each list's number of variables, `stride` their sum. */
function interleave(lists: readonly Value[], widths: readonly number[], stride: number): Value[] {
  const turns = countTurns(lists, widths);
  reserveList(turns * stride);
  const values = roomFor(turns * stride);
  for (let at = 0, offset = 0; at < lists.length; at++) {
    const column = elementsOf(lists[at]);
    for (let place = 0; place < widths[at]; place++)
      spread(column, place, widths[at], values, offset++, stride);
  }
  return values;
}

/** Copies every `width`th element from `first` on to every `stride`th place from `offset` on. */
function spread(
  column: readonly Value[],
  first: number,
  width: number,
  values: Value[],
  offset: number,
  stride: number,
): void {
  for (let from = first, to = offset; to < values.length; from += width, to += stride)
    values[to] = from < column.length ? column[from] : '';
}

interface Turns {
  readonly names: readonly Value[];
  /** One for each name in each turn. */
  readonly values: readonly Value[];
}

/** In `pairs`, lists of variables and lists of values take turns. */
function turnsOf(command: string, pairs: readonly Value[]): Turns {
  const names = wordsOf();
  const lists = roomFor(pairs.length >> 1);
  const widths: number[] = [];
  for (let at = 0; at < lists.length; at++) {
    const group = elementsOf(pairs[2 * at]);
    if (group.length === 0)
      throw tclError(`${command} varlist is empty`, 'TCL', 'OPERATION', command.toUpperCase(), 'NEEDVARS');
    for (let place = 0; place < group.length; place++) names.push(group[place]);
    widths.push(group.length);
    lists[at] = pairs[2 * at + 1];
  }
  return { names, values: interleave(lists, widths, names.length) };
}

const EACH_USAGE = 'varList list ?varList list ...? command';

function eachLoop(command: string, collects: boolean): Definition {
  return routine(EACH_USAGE, function* (args, interp, name) {
    if (args.length % 2 === 0) throw wrongArgs(name, EACH_USAGE);
    const body = args.pop() as Value;
    const { names, values } = turnsOf(command, args);
    const results = collects ? listOf([]) : undefined;
    yield* iterate(
      interp,
      command,
      names,
      values,
      body,
      results,
      results && ((value) => results.push(value)),
    );
    return results ?? '';
  });
}

export const foreach = eachLoop('foreach', false);
export const lmap = eachLoop('lmap', true);

const DICT_USAGE = '{keyVarName valueVarName} dictionary script';

function twoNames(list: Value, subcommand: string): Value[] {
  const names = elementsOf(list).slice();
  if (names.length !== 2)
    throw tclError('must have exactly two variable names', 'TCL', 'SYNTAX', 'dict', subcommand);
  return names;
}

export const dictFor = routine(
  DICT_USAGE,
  function* ([names, dict, body], interp) {
    yield* iterate(interp, 'dict for', twoNames(names, 'for'), toDict(dict).pairs(), body);
    return '';
  },
  { min: 3, max: 3 },
);

export const dictMap = routine(
  DICT_USAGE,
  function* ([list, dict, body], interp) {
    const names = twoNames(list, 'map');
    const results = dictOf([]);
    const collect = (value: Value): void => results.set(interp.getVar(names[0]), value);
    const finished = yield* iterate(interp, 'dict map', names, toDict(dict).pairs(), body, results, collect);
    // tclsh keeps what was collected before a `break` only where it compiles the command, in a proc.
    return finished || (interp.frame.scope === interp.frame && interp.frame.layout) ? results : '';
  },
  { min: 3, max: 3 },
);
