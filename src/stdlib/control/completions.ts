/** The commands that raise and catch completions. */

import { afterFinally, afterHandler, handles, parseTry, rethrow } from '../../runtime/clauses.ts';
import { command, routine } from '../../runtime/commands/define.ts';
import { attempt, Code, Completion, tclError, type Result } from '../../runtime/completion.ts';
import { contextNamed } from '../../runtime/frame.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import {
  codeOf,
  forgetOptions,
  optionsOf,
  plainReturn,
  resultFromOptions,
  valueOf,
} from '../../runtime/return-options.ts';
import { andThen } from '../../runtime/suspension.ts';
import { toList } from '../../runtime/values/list.ts';
import { findText } from '../../runtime/values/text-search.ts';
import { toText, type Value } from '../../runtime/values/value.ts';

export const breakCommand = command('', () => new Completion(Code.Break, ''));
export const continueCommand = command('', () => new Completion(Code.Continue, ''));

export const returnCommand = command('?-option value ...? ?result?', (args) => {
  const value = args.length % 2 === 1 ? (args.pop() as Value) : '';
  return args.length === 0 ? plainReturn(value) : resultFromOptions(args, value);
});

export const error = command('message ?errorInfo? ?errorCode?', (args, { lastError }) => {
  const raised = tclError(args[0]);
  if (args.length === 1) return raised;
  raised.options = ['-errorinfo', args[1]];
  if (args.length === 3) raised.options = [...raised.options, '-errorcode', (raised.errorCode = args[2])];
  const errorInfo = toText(args[1]);
  if (errorInfo === '') return raised;
  raised.errorInfo = errorInfo;
  raised.logged = true;
  // An error that was caught and is now raised again keeps its line.
  if (lastError?.errorInfo !== undefined && findText(errorInfo, lastError.errorInfo) >= 0)
    raised.errorLine = lastError.errorLine;
  return raised;
});

export const throwCommand = command('type message', (args) => {
  if (toList(args[0]).length === 0)
    return tclError('type must be non-empty list', 'TCL', 'OPERATION', 'THROW', 'BADEXCEPTION');
  const thrown = tclError(args[1]);
  thrown.errorCode = args[0];
  thrown.options = ['-errorcode', args[0]];
  return thrown;
});

/** Stops a result from going further, unless nothing may. */
function caught(interp: Interpreter, result: Result): Result {
  if (!(result instanceof Completion)) return result;
  if (result.uncatchable) throw result;
  interp.noteCaught(result);
  return result;
}

function bind(interp: Interpreter, names: readonly Value[], result: Result): void {
  const options = names.length > 1 ? optionsOf(result) : '';
  if (names.length > 0) interp.setVar(names[0], valueOf(result));
  if (names.length > 1) interp.setVar(names[1], options);
}

export const catchCommand = command('script ?resultVarName? ?optionVarName?', (args, interp) => {
  forgetOptions();
  return andThen(interp.evaluate(args[0]), (result) => {
    bind(interp, args.slice(1), caught(interp, result));
    return codeOf(result);
  });
});

export const tryCommand = routine('body ?handler ...? ?finally script?', function* (args, interp, name) {
  const clauses = parseTry(name, args);
  const run = (script: Value, note: string, pending?: unknown): Result =>
    interp.evaluate(script, interp.scope, contextNamed(note, [args, pending]));
  forgetOptions();
  let result = caught(interp, yield run(args[0], '"try" body'));
  const handler = clauses.handlers.find((candidate) => handles(candidate, result));
  if (handler !== undefined) {
    const failure = attempt(() => bind(interp, handler.scriptVariables, result));
    const handled =
      failure ?? (yield run(args[handler.script], `"try ... ${handler.keyword}" handler`, result));
    result = afterHandler(result, caught(interp, handled));
  }
  if (clauses.finally !== undefined) {
    result = afterFinally(
      result,
      caught(interp, yield run(args[clauses.finally], '"try ... finally" body', result)),
    );
  }
  return rethrow(result);
});
