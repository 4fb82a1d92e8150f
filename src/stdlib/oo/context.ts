/** The commands that only methods can use: `self`, `next` and `nextto`. */

import { command } from '../../runtime/commands/define.ts';
import { choose, wrongArgs } from '../../runtime/commands/usage.ts';
import { tclError, toCompletion, type Completion, type Outcome } from '../../runtime/completion.ts';
import { Frame } from '../../runtime/frame.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { capture, SUSPENDED } from '../../runtime/suspension.ts';
import { listOf } from '../../runtime/values/list.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { NO_WORDS } from '../../runtime/values/words.ts';
import { Call, kindOf } from './call.ts';
import { describeChain, type Step } from './chains.ts';
import { toObject } from './lookup.ts';
import { TclClass } from './model.ts';

function currentCall({ scope: { context } }: Interpreter, name: Value): Call {
  if (context instanceof Call) return context;
  const tail = toText(name).replace(/^.*::/s, '');
  throw tclError(`${tail} may only be called from inside a method`, 'TCL', 'OO', 'CONTEXT_REQUIRED');
}

/** Runs a later step of the chain. It has the same caller as the current one, as far as `upvar` can tell. */
function passOn(interp: Interpreter, call: Call, name: Value, words: Value[], skip: number): Outcome {
  const { frame } = interp;
  const caller = frame.scope.caller as Frame;
  // Made beside the method's frame and then put under it, so that it takes no level of the recursion limit.
  interp.frame = new Frame(frame.parent, caller.namespace, '', NO_WORDS, undefined);
  interp.frame.parent = frame;
  interp.frame.scope = caller;
  let outcome: Outcome;
  try {
    outcome = call.run(interp, name, words, skip);
  } catch (thrown) {
    outcome = toCompletion(thrown);
  }
  return backTo(interp, frame, outcome);
}

/** Makes `frame` the running one again once `outcome` has its result. */
export function backTo(interp: Interpreter, frame: Frame, outcome: Outcome): Outcome {
  if (outcome === SUSPENDED) return backToLater(interp, frame);
  interp.frame = frame;
  return outcome;
}

function backToLater(interp: Interpreter, frame: Frame): Outcome {
  return capture({ resume: (result) => backTo(interp, frame, result) });
}

export const next = command('?arg ...?', (args, interp, name) => {
  const call = currentCall(interp, name);
  const { object, chain, index } = call;
  if (index + 1 < chain.steps.length)
    return passOn(interp, new Call(object, chain, index + 1), name, args, 0);
  return tclError(`no next ${call.noun} implementation`, 'TCL', 'OO', 'NOTHING_NEXT');
});

export const nextto = command('?arg ...?', (args, interp, name) => {
  const { object, chain, index, noun } = currentCall(interp, name);
  if (args.length === 0) return wrongArgs(name, 'class ?arg...?');
  const className = toText(args[0]);
  const { asClass } = toObject(interp.namespace, className);
  if (asClass === undefined) return tclError(`"${className}" is not a class`, 'TCL', 'OO', 'CLASS_REQUIRED');
  const found = chain.steps.findIndex(({ declarer, filterOf }) => declarer === asClass && !filterOf);
  if (found > index) return passOn(interp, new Call(object, chain, found), name, args, 1);
  return found < 0
    ? tclError(`${noun} has no non-filter implementation by "${className}"`, 'TCL', 'OO', 'CLASS_NOT_THERE')
    : tclError(
        `${noun} implementation by "${className}" not reachable from here`,
        'TCL',
        'OO',
        'CLASS_NOT_REACHABLE',
      );
});

const QUESTIONS = [
  'call',
  'caller',
  'class',
  'filter',
  'method',
  'namespace',
  'next',
  'object',
  'target',
] as const;

function unmatched(message: string): Completion {
  return tclError(message, 'TCL', 'OO', 'UNMATCHED_CONTEXT');
}

function nameStep(step: Step | undefined): Value {
  return step === undefined ? '' : listOf([step.declarer.object.name, step.name]);
}

export const self = command('?arg ...?', (args, interp, name) => {
  const { object, chain, index, step } = currentCall(interp, name);
  const objectName = object.dead ? '' : object.value;
  if (args.length === 0) return objectName;
  if (args.length > 1) return wrongArgs(name, 'subcommand');
  const question = choose(args[0], QUESTIONS, 'subcommand');
  switch (question) {
    case 'object':
      return objectName;
    case 'namespace':
      return object.namespace.fullName;
    case 'method':
      return step.name;
    case 'class':
      return step.declarer instanceof TclClass
        ? step.declarer.object.name
        : unmatched('method not defined by a class');
    case 'call':
      return listOf([listOf(describeChain(chain).map(listOf)), index]);
    case 'next':
      return nameStep(chain.steps[index + 1]);
    case 'caller': {
      const caller = interp.scope.caller?.context;
      if (!(caller instanceof Call))
        return tclError('caller is not an object', 'TCL', 'OO', 'CONTEXT_REQUIRED');
      return listOf([caller.step.declarer.object.name, caller.object.name, caller.step.name]);
    }
    case 'filter':
    case 'target':
      if (step.filterOf === undefined) return unmatched('not inside a filtering context');
      if (question === 'target') return nameStep(chain.steps.find(({ filterOf }) => !filterOf));
      return listOf([step.filterOf.object.name, kindOf(step.filterOf), step.name]);
  }
});
