/** The default handler of background errors, which calls `bgerror` if there is one. */

import { routine } from '../../runtime/commands/define.ts';
import { Code, Completion, tclError } from '../../runtime/completion.ts';
import { strayCompletion } from '../../runtime/return-options.ts';
import { toDict } from '../../runtime/values/dict.ts';
import { toInt } from '../../runtime/values/number.ts';
import { toText, type Value } from '../../runtime/values/value.ts';

function required(options: Value, name: string): number {
  const option = toDict(options).get(name);
  if (option === undefined) throw tclError(`missing return option "${name}"`, 'TCL', 'ARGUMENT', 'MISSING');
  return toInt(option);
}

export const defaultHandler = routine('msg options', function* ([given, options], interp) {
  const level = required(options, '-level');
  const givenCode = required(options, '-code');
  const code = level === 0 ? givenCode : Code.Return;
  if (code === Code.Ok) return '';
  const message = code === Code.Error ? given : strayCompletion(new Completion(code, '')).value;
  const error = tclError(message);
  error.errorCode = toDict(options).get('-errorcode');
  error.errorInfo = toText(message);
  const trace = toText(toDict(options).get('-errorinfo') ?? '');
  if (trace !== '') error.errorInfo = code === Code.Error ? trace : error.errorInfo + trace;
  interp.noteCaught(error);

  const result = yield interp.invokeIn(interp.globalScope, ['bgerror', message]);
  if (!(result instanceof Completion) || result.code !== Code.Error || result.uncatchable) return result;
  const report =
    interp.global.findCommand('bgerror') === undefined
      ? error.errorInfo
      : 'bgerror failed to handle background error.\n' +
        `    Original error: ${toText(message)}\n    Error in bgerror: ${toText(result.value)}`;
  const written = yield interp.invokeIn(interp.globalScope, ['::tcl::chan::puts', 'stderr', report]);
  return written instanceof Completion && written.uncatchable ? written : '';
});
