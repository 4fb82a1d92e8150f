/** What can be done to an interpreter both by `interp OPERATION path ...` and by `child OPERATION ...`. */

import type { Arity, Command } from '../../runtime/commands/command.ts';
import { choose } from '../../runtime/commands/usage.ts';
import { attempt, Completion, ellipsis, tclError, type Outcome } from '../../runtime/completion.ts';
import type { Frame } from '../../runtime/frame.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { andThen } from '../../runtime/suspension.ts';
import { concatScript } from '../../runtime/values/concat.ts';
import { elementsOf, listOf } from '../../runtime/values/list.ts';
import { toBoolean, toInt } from '../../runtime/values/number.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { backgroundErrors } from '../events/background.ts';
import { listed, obtainNamespace } from '../namespaces/lookup.ts';
import { aliasNames } from './aliases.ts';
import { expose, findHidden, hiddenNames, hide } from './hidden.ts';
import { configureLimit, interpError } from './limit-options.ts';
import { depthCeiling, isSafe, lineageOf, rootOf } from './lineage.ts';
import { visit, visitAsCall } from './visits.ts';

export interface Operation {
  /** The arguments after the path. An operation that has none may also go without a path. */
  readonly usage: string;
  readonly arity?: Partial<Arity>;
  /** `name` spells the words before `args`. `misuse` is the error for the wrong number of them. */
  run(
    caller: Interpreter,
    target: Interpreter,
    args: Value[],
    call: { name: Value; misuse(): Outcome },
  ): Outcome;
}

function requireTrust(caller: Interpreter, refusal: string): void {
  if (isSafe(caller)) throw interpError(refusal, 'UNSAFE');
}

const invokeHidden: Operation['run'] = (caller, target, args, call) => {
  let namespaceName: Value | undefined;
  let at = 0;
  while (at < args.length && toText(args[at]).startsWith('-')) {
    const option = choose(args[at++], ['-global', '-namespace', '--']);
    if (option === '--') break;
    namespaceName = option === '-global' ? '::' : args[at++];
  }
  if (at >= args.length) return call.misuse();
  requireTrust(caller, 'not allowed to invoke hidden commands from safe interpreter');
  const [token, ...rest] = args.slice(at);
  return visit(caller, target, () => {
    const namespace =
      namespaceName === undefined ? undefined : obtainNamespace(target.global, toText(namespaceName));
    const command = findHidden(target, toText(token));
    if (command === undefined) {
      return tclError(
        `invalid hidden command name "${toText(token)}"`,
        'TCL',
        'LOOKUP',
        'HIDDENTOKEN',
        token,
      );
    }
    const frame = namespace === undefined ? target.frame : target.namespaceScope(namespace, token, rest);
    return callIn(target, frame, command, [token, ...rest]);
  });
};

export const OPERATIONS = {
  aliases: { usage: '', run: (_caller, target) => listOf(listed(aliasNames(target))) },

  bgerror: {
    usage: '?cmdPrefix?',
    run(_caller, target, [prefix]) {
      const errors = target.state(backgroundErrors);
      if (prefix === undefined) return errors.handler;
      const words = attempt(() => elementsOf(prefix));
      if (words instanceof Completion || words.length === 0)
        return interpError('cmdPrefix must be list of length >= 1', 'BGERRORFORMAT');
      return (errors.handler = prefix);
    },
  },

  debug: {
    usage: '?-frame ?bool??',
    arity: { min: 0, max: 2 },
    run(_caller, target, args) {
      const lineage = lineageOf(target);
      if (args.length === 0) return listOf(['-frame', Number(lineage.debugsFrames)]);
      choose(args[0], ['-frame'], 'debug option');
      if (args.length === 2 && toBoolean(args[1])) lineage.debugsFrames = true;
      return Number(lineage.debugsFrames);
    },
  },

  eval: {
    usage: 'arg ?arg ...?',
    run: (caller, target, args) => visitAsCall(caller, target, () => target.evaluate(concatScript(args))),
  },

  expose: {
    usage: 'hiddenCmdName ?cmdName?',
    run(caller, target, [token, name = token]) {
      requireTrust(caller, 'permission denied: safe interpreter cannot expose commands');
      expose(target, toText(token), toText(name));
      return '';
    },
  },

  hide: {
    usage: 'cmdName ?hiddenCmdName?',
    run(caller, target, [name, token = name]) {
      requireTrust(caller, 'permission denied: safe interpreter cannot hide commands');
      hide(target, toText(name), toText(token));
      return '';
    },
  },

  hidden: { usage: '', run: (_caller, target) => listOf(listed(hiddenNames(target))) },

  issafe: { usage: '', run: (_caller, target) => Number(isSafe(target)) },

  invokehidden: {
    usage: '?-namespace ns? ?-global? ?--? cmd ?arg ..?',
    arity: { max: Infinity },
    run: invokeHidden,
  },

  limit: {
    usage: 'limitType ?-option value ...?',
    run: (caller, target, args, { name }) => configureLimit(caller, target, name, args),
  },

  marktrusted: {
    usage: '',
    run(caller, target) {
      requireTrust(caller, 'permission denied: safe interpreter cannot mark trusted');
      // The globals that it has gone without must not appear now.
      target.global.variables.all();
      lineageOf(target).safe = false;
      return '';
    },
  },

  recursionlimit: {
    usage: '?newlimit?',
    run(caller, target, args) {
      if (args.length === 0) return target.recursionLimit;
      requireTrust(caller, 'permission denied: safe interpreters cannot change recursion limit');
      const limit = toInt(args[0]);
      if (limit <= 0) return interpError('recursion limit must be > 0', 'BADLIMIT');
      const ceiling = rootOf(target).state(depthCeiling).depth;
      if (limit > ceiling) return interpError(`recursion limit must be <= ${ceiling}`, 'BADLIMIT');
      target.recursionLimit = limit;
      if (caller !== target || target.frame.depth <= limit) return args[0];
      return tclError('falling back due to new recursion limit', 'TCL', 'RECURSION');
    },
  },
} satisfies Record<string, Operation>;

function callIn(interp: Interpreter, frame: Frame, command: Command, words: Value[]): Outcome {
  const outer = interp.frame;
  interp.frame = frame;
  return andThen(
    attempt(() => command.run(interp, words[0], words.slice(1))),
    (result) => {
      interp.frame = outer;
      if (!(result instanceof Completion) || result.logged) return result;
      const how = result.errorInfo === undefined ? 'while executing' : 'invoked from within';
      return result.addTrace(`${how}\n"${ellipsis(toText(listOf(words)), 150)}"`);
    },
  );
}
