/** `info level` and `info frame`. */

import type { Command } from '../../runtime/commands/command.ts';
import { command } from '../../runtime/commands/define.ts';
import { Procedure } from '../../runtime/commands/procedure.ts';
import { tclError } from '../../runtime/completion.ts';
import type { Frame } from '../../runtime/frame.ts';
import type { Interpreter, Location } from '../../runtime/interpreter.ts';
import { listOf } from '../../runtime/values/list.ts';
import { toInt } from '../../runtime/values/number.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { Call } from '../oo/call.ts';

export const level = command('?number?', (args, { scope }) => {
  if (args.length === 0) return scope.level;
  const number = toInt(args[0]);
  const found = scope.ancestor(number > 0 ? scope.level - number : -number);
  if (found?.caller !== undefined) return listOf(found.words);
  return tclError(`bad level "${toText(args[0])}"`, 'TCL', 'LOOKUP', 'STACK_LEVEL', args[0]);
});

/** The frames that are running a command, innermost first. */
function runningFrames(innermost: Frame): Frame[] {
  const frames: Frame[] = [];
  for (let each: Frame | undefined = innermost; each !== undefined; each = each.parent) {
    if (each.code !== undefined) frames.push(each);
  }
  return frames;
}

/** A frame does not keep its command, which may have been renamed since the call. */
function procedureCommand({ namespace, name, code }: Frame): Command | undefined {
  const runsCode = (candidate: Command | undefined): boolean =>
    candidate?.definition instanceof Procedure && candidate.definition.compiled === code;
  const named = namespace.command(toText(name).replace(/^.*::/s, ''));
  return runsCode(named) ? named : (namespace.madeCommands().find(runsCode) ?? named);
}

function describeCall(scope: Frame): Value[] {
  const { context } = scope;
  if (scope.layout === undefined) return [];
  if (context instanceof Call) return context.identify();
  if (context !== undefined) return context.lambda === undefined ? [] : ['lambda', context.lambda];
  const called = procedureCommand(scope);
  return called === undefined ? [] : ['proc', called.fullName];
}

/** The latest call or `namespace eval` at a frame, whatever scope `uplevel` has given it. */
function callOf(frame: Frame): Frame {
  while (frame.parent !== undefined && frame.scope !== frame && frame.scope.parent !== frame.parent)
    frame = frame.parent;
  return frame.scope;
}

/** Whether a script is written inside a command that is running, rather than having come from a variable. */
function isLiteral(interp: Interpreter, frame: Frame, { file, fileLine, line }: Location): boolean {
  const start = fileLine - line + 1;
  if (
    frame.scope === frame ||
    frame.parent?.code === undefined ||
    frame.context?.describe(frame)?.startsWith('file ')
  )
    return true;
  return runningFrames(frame.parent).some((outer) => {
    const around = interp.locate(outer);
    if (around === undefined || around.file !== file || around.fileLine > start) return false;
    return start < around.fileLine + around.command.split('\n').length;
  });
}

function describePlace(interp: Interpreter, frame: Frame): Value[] {
  const location = interp.locate(frame);
  const cmd = location?.command ?? '';
  if (location?.file !== undefined && isLiteral(interp, frame, location)) {
    return ['type', 'source', 'line', location.fileLine, 'file', location.file, 'cmd', cmd];
  }
  return ['type', frame.scope === frame ? 'proc' : 'eval', 'line', location?.line ?? 1, 'cmd', cmd];
}

export const frame = command('?number?', (args, interp) => {
  const frames = runningFrames(interp.frame);
  if (args.length === 0) return frames.length;
  const number = toInt(args[0]);
  const found: Frame | undefined = frames[number > 0 ? frames.length - number : Math.abs(number)];
  if (found === undefined)
    return tclError(`bad level "${toText(args[0])}"`, 'TCL', 'LOOKUP', 'LEVEL', args[0]);
  const call = callOf(found);
  const description = [...describePlace(interp, found), ...describeCall(call)];
  const levelsUp = interp.scope.level - call.level;
  if (interp.scope.ancestor(levelsUp) === call) description.push('level', levelsUp);
  return listOf(description);
});
