/** Coroutines. Each is a `Thread` of its own, which `yield` suspends. */

import type { Command, Definition } from '../../runtime/commands/command.ts';
import { command } from '../../runtime/commands/define.ts';
import { createCommand, deleteCommand } from '../../runtime/commands/table.ts';
import { wrongArgs } from '../../runtime/commands/usage.ts';
import { tclError, type Outcome, type Result } from '../../runtime/completion.ts';
import { Frame } from '../../runtime/frame.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import {
  cannotYield,
  capture,
  inTailPosition,
  scheduler,
  suspend,
  SUSPENDED,
  Thread,
} from '../../runtime/suspension.ts';
import { listOf } from '../../runtime/values/list.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { homeOf } from './procs.ts';

export class Coroutine implements Definition {
  readonly run = resumeCommand;
  /** Whether it last gave way with `yieldto`, which takes any number of values back. */
  takesList = false;
  /** The calls that could not be suspended when it was resumed. `yield` cannot cross a newer one. */
  barriers = 0;
  private running = false;
  private readonly thread: Thread;
  /** Lies under the coroutine's frames, and hangs from whoever resumed it. */
  private readonly base: Frame;
  /** The frame to go back to: its own while it is suspended, and its caller's while it runs. */
  private otherFrame: Frame;
  private otherCoroutine: Command | undefined = undefined;

  constructor(
    private readonly interp: Interpreter,
    start: () => Outcome,
  ) {
    this.otherFrame = this.base = new Frame(undefined, interp.global, '', [], undefined);
    this.base.scope = interp.globalScope;
    this.thread = new Thread(() => interp.frame.depth);
    this.thread.stack.push({ resume: start });
  }

  resume(self: Command, name: Value, args: Value[]): Outcome {
    if (this.running)
      return tclError(`coroutine "${toText(name)}" is already running`, 'TCL', 'COROUTINE', 'BUSY');
    if (args.length > 1 && !this.takesList) return wrongArgs(name, '?arg?');
    const { interp } = this;
    this.running = true;
    this.barriers = scheduler.barriers;
    this.base.parent = interp.frame;
    this.otherCoroutine = interp.coroutine;
    interp.coroutine = self;
    this.swapFrames();
    return this.drive(self, this.takesList ? listOf(args) : args.length > 0 ? args[0] : '');
  }

  private swapFrames(): void {
    const { frame } = this.interp;
    this.interp.frame = this.otherFrame;
    this.otherFrame = frame;
  }

  private drive(self: Command, result: Result): Outcome {
    const outcome = this.thread.run(result);
    const request = outcome === SUSPENDED ? scheduler.request : undefined;
    if (request?.kind === 'wait') return capture({ resume: (later) => this.drive(self, later) });
    this.running = false;
    this.base.parent = undefined;
    this.interp.coroutine = this.otherCoroutine;
    this.otherCoroutine = undefined;
    this.swapFrames();
    if (request?.kind === 'yield') return request.handOver();
    deleteCommand(self);
    return outcome;
  }
}

function resumeCommand(this: Command, _interp: Interpreter, name: Value, args: Value[]): Outcome {
  return (this.definition as Coroutine).resume(this, name, args);
}

export const coroutine = command('name cmd ?arg ...?', ([name, ...words], interp) => {
  const { namespace } = interp;
  const [home, tail] = homeOf(interp, toText(name), ['TCL', 'LOOKUP', 'NAMESPACE']);
  const definition = new Coroutine(interp, () => interp.invoke(words[0], words.slice(1), namespace));
  return definition.resume(createCommand(home, tail, definition), name, []);
});

function giveWay(interp: Interpreter, verb: string, handOver: () => Outcome): Outcome {
  const running = interp.coroutine?.definition as Coroutine | undefined;
  if (running === undefined) {
    return tclError(`${verb} can only be called in a coroutine`, 'TCL', 'COROUTINE', 'ILLEGAL_YIELD');
  }
  if (running.barriers !== scheduler.barriers) return cannotYield();
  running.takesList = verb === 'yieldto';
  return suspend({ kind: 'yield', handOver });
}

export const yieldCommand = command('?returnValue?', (args, interp) => {
  const value = args.length > 0 ? args[0] : '';
  return giveWay(interp, 'yield', () => value);
});

export const yieldto = command('command ?arg ...?', (words, interp) => {
  const { namespace } = interp;
  if (namespace.deleted && interp.coroutine) {
    return tclError('yieldto called in deleted namespace', 'TCL', 'COROUTINE', 'YIELDTO_IN_DELETED');
  }
  return giveWay(interp, 'yieldto', () =>
    inTailPosition(() => interp.invoke(words[0], words.slice(1), namespace)),
  );
});

export const infoCoroutine = command('', (_args, { coroutine }) =>
  coroutine?.deleted === false ? coroutine.fullName : '',
);
