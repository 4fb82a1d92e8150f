/** Running scripts in a namespace, and reaching its variables: `namespace eval`, `inscope`, `code` and `upvar`. */

import { command } from '../../runtime/commands/define.ts';
import { wrongArgs, writtenWords } from '../../runtime/commands/usage.ts';
import { ellipsis, type Outcome } from '../../runtime/completion.ts';
import type { FrameContext } from '../../runtime/frame.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { toNamespace, type Namespace } from '../../runtime/namespace.ts';
import { andThen } from '../../runtime/suspension.ts';
import { concatScript, concatValues } from '../../runtime/values/concat.ts';
import { listOf } from '../../runtime/values/list.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { wordsAfter } from '../../runtime/values/words.ts';
import { linkName, obtainTargetIn } from '../../runtime/variables/lookup.ts';
import { finishDeletion } from './deletion.ts';
import { obtainNamespace } from './lookup.ts';

function contextOf(subcommand: string): FrameContext {
  return {
    describe: ({ namespace }) => `in namespace ${subcommand} "${ellipsis(namespace.fullName, 200)}" script`,
  };
}

const IN_EVAL = contextOf('eval');
const IN_INSCOPE = contextOf('inscope');

function runIn(
  interp: Interpreter,
  namespace: Namespace,
  script: Value,
  words: Value[],
  context: FrameContext,
): Outcome {
  const scope = interp.namespaceScope(namespace, words[0], wordsAfter(words, 1));
  return andThen(interp.evaluate(script, scope, context), (result) => {
    if (namespace.deleted) finishDeletion(namespace);
    return result;
  });
}

export const evalCommand = command('name arg ?arg...?', (args, interp, name) => {
  const namespace = obtainNamespace(interp.namespace, toText(args[0]));
  return runIn(interp, namespace, concatScript(wordsAfter(args, 1)), writtenWords(name, args), IN_EVAL);
});

export const inscope = command('name arg ?arg...?', (args, interp, name) => {
  const script = args.length === 2 ? args[1] : concatValues([args[1], listOf(wordsAfter(args, 2))]);
  return runIn(interp, toNamespace(interp.namespace, args[0]), script, writtenWords(name, args), IN_INSCOPE);
});

export const code = command('arg', ([script], { namespace }) =>
  /^::namespace inscope ./s.test(toText(script))
    ? script
    : listOf(['::namespace', 'inscope', namespace.fullName, script]),
);

const UPVAR_USAGE = 'ns ?otherVar myVar ...?';

export const upvar = command(UPVAR_USAGE, (args, interp, name) => {
  if (args.length % 2 === 0) return wrongArgs(name, UPVAR_USAGE);
  const namespace = toNamespace(interp.namespace, args[0]);
  for (let at = 1; at < args.length; at += 2)
    linkName(interp.scope, toText(args[at + 1]), obtainTargetIn(namespace, toText(args[at])));
  return '';
});
