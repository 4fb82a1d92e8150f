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

export const level = command('?number?', (args, { scope }) => {
  if (args.length === 0) return scope.level;
  const number = toInt(args[0]);
  const found = scope.ancestor(number > 0 ? scope.level - number : -number);
  if (found?.caller !== undefined) return listOf([found.name, ...found.args]);
  return tclError(`bad level "${toText(args[0])}"`, 'TCL', 'LOOKUP', 'STACK_LEVEL', args[0]);
});

/** The frames that are running a command, innermost first. */
function runningFrames(interp: Interpreter): Frame[] {
  const frames: Frame[] = [];
  for (let each: Frame | undefined = interp.frame; each !== undefined; each = each.parent) {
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
  if (context !== undefined) return context.lambda === undefined ? [] : ['lambda', context.lambda];
  const called = procedureCommand(scope);
  return called === undefined ? [] : ['proc', called.fullName];
}

function describePlace(frame: Frame, location: Location | undefined): Value[] {
  const cmd = location?.command ?? '';
  if (location?.file !== undefined)
    return ['type', 'source', 'line', location.fileLine, 'file', location.file, 'cmd', cmd];
  return ['type', frame.scope === frame ? 'proc' : 'eval', 'line', location?.line ?? 1, 'cmd', cmd];
}

export const frame = command('?number?', (args, interp) => {
  const frames = runningFrames(interp);
  if (args.length === 0) return frames.length;
  const number = toInt(args[0]);
  const found: Frame | undefined = frames[number > 0 ? frames.length - number : Math.abs(number)];
  if (found === undefined)
    return tclError(`bad level "${toText(args[0])}"`, 'TCL', 'LOOKUP', 'LEVEL', args[0]);
  const description = [...describePlace(found, interp.locate(found)), ...describeCall(found.scope)];
  const levelsUp = interp.scope.level - found.scope.level;
  if (interp.scope.ancestor(levelsUp) === found.scope) description.push('level', levelsUp);
  return listOf(description);
});
