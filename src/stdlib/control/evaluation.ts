/** The commands that run a text: `eval`, `uplevel`, `expr` and `subst`. */

import { kindsToSubstitute } from '../../runtime/clauses.ts';
import { command } from '../../runtime/commands/define.ts';
import { wrongArgs } from '../../runtime/commands/usage.ts';
import { badLevel, contextNamed, scopeAtLevel, type FrameContext } from '../../runtime/frame.ts';
import { Substitution } from '../../runtime/interpreter.ts';
import { reserveText } from '../../runtime/meter.ts';
import { collapseBackslashes } from '../../runtime/values/backslash.ts';
import { concatScript, concatValues } from '../../runtime/values/concat.ts';
import { toText } from '../../runtime/values/value.ts';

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

export const expr = command('arg ?arg ...?', (args, interp) =>
  interp.evaluateExpression(args.length === 1 ? args[0] : concatValues(args)),
);

export const subst = command(
  '?-nobackslashes? ?-nocommands? ?-novariables? string',
  (args, interp) => {
    const kinds = kindsToSubstitute(args);
    const text = args[args.length - 1];
    if (kinds !== Substitution.Backslashes) return interp.substitute(text, kinds, SUBST_TEXT);
    // Parsers unescape each of their tokens like this, which is not worth compiling.
    const escaped = toText(text);
    reserveText(escaped.length);
    return collapseBackslashes(escaped, 0, escaped.length);
  },
  { max: Infinity },
);
