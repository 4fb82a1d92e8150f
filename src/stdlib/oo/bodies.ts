/** The three kinds of method: a script, a forward to another command, and a built-in. */

import type { Arity } from '../../runtime/commands/command.ts';
import { parseParameters, Procedure } from '../../runtime/commands/procedure.ts';
import { arityOf, CalledAs, wrongArgs } from '../../runtime/commands/usage.ts';
import { joinWords, wordsAfter, wordsBetween } from '../../runtime/values/words.ts';
import type { Outcome } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { nameThrough, type Call } from './call.ts';
import type { MethodBody } from './model.ts';

function argumentsOf(words: Value[], skip: number): Value[] {
  return skip === 0 ? words : wordsAfter(words, skip);
}

export class ScriptBody implements MethodBody {
  readonly type = 'method';
  procedure: Procedure;

  constructor(parameters: Value, script: Value) {
    this.procedure = new Procedure(parseParameters(parameters), script);
  }

  invoke(interp: Interpreter, call: Call, name: Value, words: Value[], skip: number): Outcome {
    let { procedure } = this;
    const { variables } = call.step.declarer;
    // The declared variables are compiled into the body, and may be declared after it.
    if (procedure.namespaceVariables !== variables) {
      procedure = this.procedure = new Procedure(procedure.parameters, procedure.body, variables);
    }
    if (call.isPlain) call.chain.procedure = procedure;
    if (!procedure.accepts(words.length - skip)) return procedure.wrongArgs(nameThrough(name, words, skip));
    if (skip > 0) call.leading = wordsBetween(words, 0, skip);
    return interp.callProcedure(procedure, call.object.namespace, name, argumentsOf(words, skip), call);
  }
}

export class ForwardBody implements MethodBody {
  readonly type = 'forward';

  constructor(readonly prefix: readonly Value[]) {}

  invoke(interp: Interpreter, call: Call, name: Value, words: Value[], skip: number): Outcome {
    const { prefix } = this;
    const { written, inserted } = nameThrough(name, words, skip);
    const target = new CalledAs(toText(prefix[0]), written, inserted + prefix.length - 1);
    return interp.invoke(target, joinWords(wordsAfter(prefix, 1), words, skip), call.object.namespace);
  }
}

/** `args` are the method's own; `name` and `words` are the whole command. */
type CoreAction = (args: Value[], interp: Interpreter, call: Call, name: Value, words: Value[]) => Outcome;

export class CoreBody implements MethodBody {
  private arity: Arity | undefined = undefined;

  constructor(
    private readonly title: string,
    private readonly usage: string,
    private readonly action: CoreAction,
  ) {}

  get type(): string {
    return `core method: "${this.title}"`;
  }

  invoke(interp: Interpreter, call: Call, name: Value, words: Value[], skip: number): Outcome {
    const { min, max } = (this.arity ??= arityOf(this.usage));
    const count = words.length - skip;
    if (count < min || count > max) return wrongArgs(name, this.usage, words.slice(0, skip));
    return this.action(argumentsOf(words, skip), interp, call, name, words);
  }
}
