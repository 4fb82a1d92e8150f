/** The commands that run a text: `eval`, `uplevel`, `expr`, `subst` and `time`. */

import { command, routine } from '../../runtime/commands/define.ts';
import { choose, wrongArgs } from '../../runtime/commands/usage.ts';
import { Completion } from '../../runtime/completion.ts';
import { badLevel, contextNamed, scopeAtLevel, type FrameContext } from '../../runtime/frame.ts';
import { Substitution } from '../../runtime/interpreter.ts';
import { concatScript } from '../../runtime/values/concat.ts';
import { TclDouble } from '../../runtime/values/double.ts';
import { listOf } from '../../runtime/values/list.ts';
import { toInt } from '../../runtime/values/number.ts';

const EVAL_BODY = contextNamed('"eval" body');
const UPLEVEL_BODY = contextNamed('"uplevel" body');
const SUBST_TEXT: FrameContext = { describe: () => undefined, seamless: 'always' };
const UPLEVEL_USAGE = '?level? command ?arg ...?';

export const evalCommand = command('arg ?arg ...?', (args, interp) =>
  interp.evaluate(concatScript(args), interp.scope, EVAL_BODY),
);

export const uplevel = command(UPLEVEL_USAGE, (args, interp, name) => {
  const named = scopeAtLevel(interp.scope, args[0]);
  const scope = named ?? interp.scope.caller;
  if (scope === undefined) throw badLevel(1);
  if (named !== undefined && args.length === 1) throw wrongArgs(name, UPLEVEL_USAGE);
  const script =
    named === undefined ? concatScript(args) : args.length === 2 ? args[1] : concatScript(args.slice(1));
  return interp.evaluate(script, scope, UPLEVEL_BODY);
});

export const expr = command('arg ?arg ...?', (args, interp) => interp.evaluateExpression(concatScript(args)));

const OMITTED = {
  '-nobackslashes': Substitution.Backslashes,
  '-nocommands': Substitution.Commands,
  '-novariables': Substitution.Variables,
};

export const subst = command(
  '?-nobackslashes? ?-nocommands? ?-novariables? string',
  (args, interp) => {
    let kinds: number = Substitution.All;
    for (let at = 0; at < args.length - 1; at++)
      kinds &= ~OMITTED[choose(args[at], ['-nobackslashes', '-nocommands', '-novariables'])];
    return interp.substitute(args[args.length - 1], kinds, SUBST_TEXT);
  },
  { max: Infinity },
);

export const time = routine('command ?count?', function* (args, interp) {
  const count = toInt(args[1] ?? 1);
  const start = performance.now();
  for (let turn = 0; turn < count; turn++) {
    const result = yield interp.evaluate(args[0]);
    if (result instanceof Completion) return result;
  }
  const microseconds = count > 0 ? Math.round((performance.now() - start) * 1000) : 0;
  return listOf([
    count > 1 ? new TclDouble(microseconds / count) : microseconds,
    'microseconds',
    'per',
    'iteration',
  ]);
});
