/** The two commands through which an object's methods are called: its own, and its `my`. */

import type { WordSite } from '../../runtime/commands/call-site.ts';
import type { Command, Definition } from '../../runtime/commands/command.ts';
import { wrongArgs } from '../../runtime/commands/usage.ts';
import { tclError, type Outcome } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { cannotSnapshot, type CopyableDefinition } from '../../runtime/snapshot.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { joinWords, wordsAfter } from '../../runtime/values/words.ts';
import { Call } from './call.ts';
import { Access, buildChain, cacheOf, methodChain, type Chain } from './chains.ts';
import type { Instance } from './model.ts';

/** `words` are the method's name and its arguments. */
export function callMethod(
  interp: Interpreter,
  object: Instance,
  access: number,
  name: Value,
  words: Value[],
): Outcome {
  if (object.filtering) access |= Access.Unfiltered;
  const chain =
    words.length > 0 ? methodChain(object, toText(words[0]), access) : buildChain(object, undefined, access);
  const { procedure, leading } = chain;
  if (procedure?.accepts(words.length - 1)) {
    const call = new Call(object, chain, 0, leading);
    return interp.callProcedure(procedure, object.namespace, name, wordsAfter(words, 1), call);
  }
  if (chain.steps.length > 0)
    return new Call(object, chain, 0).run(interp, name, words, chain.kind === 'method' ? 1 : 0);
  if (words.length === 0) return wrongArgs(name, 'method ?arg ...?');
  const message = `impossible to invoke method "${toText(words[0])}": no defined method or unknown method`;
  return tclError(message, 'TCL', 'LOOKUP', 'METHOD', words[0]);
}

/** The same for a site that spells out the method. */
function selectMethod(
  interp: Interpreter,
  object: Instance,
  access: number,
  name: Value,
  site: WordSite,
  args: Value[],
): Outcome {
  const cache = cacheOf(object);
  let chain = site.choice as Chain;
  if (site.table !== cache || chain.access !== access) {
    site.choice = chain = methodChain(object, site.word, access);
    site.table = cache;
  }
  const { procedure } = chain;
  if (procedure === undefined || object.filtering || !procedure.accepts(args.length))
    return callMethod(interp, object, access, name, joinWords(site.words, args));
  return interp.callProcedure(
    procedure,
    object.namespace,
    name,
    args,
    new Call(object, chain, 0, chain.leading),
  );
}

export class ObjectCommand implements CopyableDefinition {
  readonly run = runObjectCommand;
  readonly select = selectOnObject;

  constructor(
    readonly object: Instance,
    readonly access: Access,
  ) {}

  snapshot(): (copy: Command) => Definition {
    const { access } = this;
    const { fullName } = this.object.namespace;
    if (this.object.isOrphan)
      throw cannotSnapshot(`object "${this.object.name}", which has outlived a class`);
    return (copy) => {
      const object = copy.namespace.interp.global.findNamespace(fullName)?.owner as Instance;
      if (access === Access.Private) object.my = copy;
      return new ObjectCommand(object, access);
    };
  }
}

function runObjectCommand(this: Command, interp: Interpreter, name: Value, args: Value[]): Outcome {
  const { object, access } = this.definition as ObjectCommand;
  return callMethod(interp, object, access, name, args);
}

function selectOnObject(
  this: Command,
  interp: Interpreter,
  name: Value,
  site: WordSite,
  args: Value[],
): Outcome {
  const { object, access } = this.definition as ObjectCommand;
  return selectMethod(interp, object, access, name, site, args);
}

/** The `my` in the template of an object's namespace. Most objects never need a real one, thanks to `ANY_MY`. */
export const UNMADE_MY: Definition = {
  run: runObjectCommand,
  setUp(command) {
    const object = command.namespace.owner as Instance;
    command.definition = new ObjectCommand(object, Access.Private);
    object.my = command;
  },
};

/** What a call of `my` is bound to. It serves whichever object is running, so all can share the call site. */
export const ANY_MY: Definition = {
  run(interp, name, args) {
    const object = interp.frame.namespace.owner as Instance;
    const { my } = object;
    return my?.wrapped ? my.run(interp, name, args) : callMethod(interp, object, Access.Private, name, args);
  },
  select(interp, name, site, args) {
    const object = interp.frame.namespace.owner as Instance;
    if (object.my?.wrapped) return object.my.run(interp, name, joinWords(site.words, args));
    return selectMethod(interp, object, Access.Private, name, site, args);
  },
};
