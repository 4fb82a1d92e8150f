/** `apply`, and the form that a lambda caches. */

import { locatedElements } from '../../compiler/literals.ts';
import { command } from '../../runtime/commands/define.ts';
import { parseParameters, Procedure } from '../../runtime/commands/procedure.ts';
import { CalledAs } from '../../runtime/commands/usage.ts';
import { attempt, Completion, ellipsis, tclError } from '../../runtime/completion.ts';
import type { FrameContext } from '../../runtime/frame.ts';
import { Generations } from '../../runtime/generations.ts';
import { elementsOf } from '../../runtime/values/list.ts';
import { formHolder, LONG } from '../../runtime/values/holders.ts';
import { TclText } from '../../runtime/values/text.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { wordsAfter, wordsOf } from '../../runtime/values/words.ts';

class Lambda implements FrameContext {
  readonly procedure: Procedure;
  readonly namespace: string | undefined;
  readonly leading: readonly Value[];

  constructor(readonly lambda: Value) {
    const parts = attempt(() => elementsOf(lambda));
    if (parts instanceof Completion || parts.length < 2 || parts.length > 3) {
      throw tclError(`can't interpret "${toText(lambda)}" as a lambda expression`, 'TCL', 'VALUE', 'LAMBDA');
    }
    const parameters = attempt(() => parseParameters(parts[0]));
    if (parameters instanceof Completion)
      throw parameters.addTrace(`(parsing lambda expression "${toText(lambda)}")`);
    this.leading = wordsOf(lambda);
    const isLocated = lambda instanceof TclText && lambda.origin !== undefined;
    this.procedure = new Procedure(parameters, (isLocated ? locatedElements(lambda) : parts)[1]);
    if (parts.length === 3) this.namespace = toText(parts[2]).replace(/^(?!::)/, '::');
  }

  describe(): string {
    return `lambda term "${ellipsis(toText(this.lambda), 60)}"`;
  }
}

/** A table of handlers holds bare strings, and `formHolder` remembers only the last short one. */
const shortLambdas = new Generations<Lambda>({
  leastEntries: 256,
  mostEntries: 4000,
  mostSize: 4000 * LONG,
});

const parseLambda = (text: string): Lambda => new Lambda(text);

export function toLambda(value: Value): Lambda {
  if (typeof value === 'string' && value.length < LONG) return shortLambdas.obtain(value, parseLambda);
  const holder = formHolder(value);
  if (holder?.form instanceof Lambda) return holder.form;
  const lambda = new Lambda(typeof value === 'string' ? toText(holder ?? value) : value);
  if (holder) holder.form = lambda;
  return lambda;
}

/** What a usage shows ahead of the lambda's parameters. An alias or an ensemble may have supplied the lambda. */
function callerOf(name: Value): CalledAs {
  return name instanceof CalledAs && name.inserted > 0
    ? new CalledAs(toText(name), name.written, name.inserted - 1)
    : new CalledAs('', [name, 'lambdaExpr']);
}

export const apply = command('lambdaExpr ?arg ...?', (args, interp, name) => {
  const lambda = toLambda(args[0]);
  const { procedure } = lambda;
  const namespace =
    lambda.namespace === undefined ? interp.global : interp.global.namespaceAt(lambda.namespace);
  if (namespace === undefined) {
    return tclError(
      `namespace "${lambda.namespace}" not found`,
      'TCL',
      'LOOKUP',
      'NAMESPACE',
      lambda.namespace ?? '',
    );
  }
  if (!procedure.accepts(args.length - 1)) return procedure.wrongArgs(callerOf(name));
  return interp.callProcedure(procedure, namespace, name, wordsAfter(args, 1), lambda);
});
