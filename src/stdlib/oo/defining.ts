/** `oo::define` and `oo::objdefine`: running a definition script, and telling its commands what they define. */

import { command } from '../../runtime/commands/define.ts';
import { CalledAs } from '../../runtime/commands/usage.ts';
import { attempt, ellipsis, tclError, type Completion, type Outcome } from '../../runtime/completion.ts';
import type { Frame, FrameContext } from '../../runtime/frame.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import type { Namespace } from '../../runtime/namespace.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { nameThrough } from './call.ts';
import { backTo } from './context.ts';
import { toClass, toObject } from './lookup.ts';
import { TclClass, type Definitions, type Instance } from './model.ts';

const LONGEST_NAME = 30;

/** The context of the scope in which a definition script runs. */
class Defining implements FrameContext {
  constructor(
    readonly object: Instance,
    private readonly noun: string,
  ) {}

  describe(): string {
    return `in definition script for ${this.noun} "${ellipsis(this.object.name, LONGEST_NAME)}"`;
  }
}

export function monkeyBusiness(message: string): Completion {
  return tclError(message, 'TCL', 'OO', 'MONKEY_BUSINESS');
}

export function objectBeingDefined({ scope: { context } }: Interpreter): Instance {
  if (!(context instanceof Defining)) {
    throw monkeyBusiness(
      'this command may only be called from within the context of an ::oo::define or ::oo::objdefine command',
    );
  }
  if (context.object.dying)
    throw monkeyBusiness('this command cannot be called when the object has been deleted');
  return context.object;
}

export function classBeingDefined(interp: Interpreter): TclClass {
  const { asClass } = objectBeingDefined(interp);
  if (asClass === undefined) throw monkeyBusiness('attempt to misuse API');
  return asClass;
}

export function ownBeingDefined(interp: Interpreter): Definitions {
  return objectBeingDefined(interp).obtainOwn();
}

/** A class that a definition names. The name means what it does outside the definition script. */
export function classNamed(interp: Interpreter, name: Value, complaint: string): TclClass {
  let { scope } = interp;
  while (scope.context instanceof Defining) scope = scope.caller as Frame;
  return toClass(scope.namespace, name, complaint);
}

/** The definition command that `word` abbreviates, if there is just one. */
function complete(namespace: Namespace, word: string): string | undefined {
  const matches = namespace.commandNames().filter((name) => name.startsWith(word));
  return matches.length === 1 && word !== '' ? matches[0] : undefined;
}

/** Runs the words after the first `skip`: as a script if there is one, and otherwise as a command. */
export function runDefinition(
  interp: Interpreter,
  target: Definitions,
  noun: string,
  name: Value,
  words: Value[],
  skip: number,
): Outcome {
  const namespace = target.object.foundation.home.child(target instanceof TclClass ? 'define' : 'objdefine');
  if (namespace === undefined) return monkeyBusiness('cannot process definitions; support namespace deleted');
  const context = new Defining(target.object, noun);
  const scope = interp.namespaceScope(namespace, name, words, context);
  if (words.length === skip + 1) return interp.evaluate(words[skip], scope, context);

  const word = toText(words[skip]);
  const found = namespace.command(word) ?? namespace.command(complete(namespace, word) ?? word);
  const { written, inserted } = nameThrough(name, words, skip + 1);
  const calledAs = new CalledAs(found?.fullName ?? word, written, inserted);
  const { frame } = interp;
  interp.frame = scope;
  return backTo(
    interp,
    frame,
    attempt(() => interp.invoke(calledAs, words.slice(skip + 1))),
  );
}

export const define = command('className arg ?arg ...?', (args, interp, name) => {
  const target = toClass(interp.namespace, args[0], `${toText(args[0])} does not refer to a class`);
  return runDefinition(interp, target, 'class', name, args, 1);
});

export const objdefine = command('objectName arg ?arg ...?', (args, interp, name) =>
  runDefinition(interp, toObject(interp.namespace, args[0]).obtainOwn(), 'object', name, args, 1),
);

export const defineSelf = command('arg ?arg ...?', (args, interp, name) =>
  runDefinition(interp, ownBeingDefined(interp), 'class object', name, args, 0),
);

/** The `namespace unknown` handler of definition scripts, which lets their commands be abbreviated. */
export const unknownDefinition = command('?arg ...?', (args, interp) => {
  if (args.length === 0) return tclError('bad call of unknown handler', 'TCL', 'OO', 'BAD_UNKNOWN');
  objectBeingDefined(interp);
  const word = toText(args[0]);
  const name = complete(interp.namespace, word);
  if (name === undefined) return tclError(`invalid command name "${word}"`, 'TCL', 'LOOKUP', 'COMMAND', word);
  return interp.invokeIn(interp.scope, [name, ...args.slice(1)]);
});
