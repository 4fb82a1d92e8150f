/** Coroutines. Each is a `Thread` of its own, which `yield` suspends. */

import type { Command, Definition } from '../../runtime/commands/command.ts';
import { command } from '../../runtime/commands/define.ts';
import { createCommand, deleteCommand } from '../../runtime/commands/table.ts';
import { wrongArgs } from '../../runtime/commands/usage.ts';
import { Completion, tclError, tooDeep, type Outcome, type Result } from '../../runtime/completion.ts';
import { Frame } from '../../runtime/frame.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import {
  cannotYield,
  capture,
  scheduler,
  suspend,
  SUSPENDED,
  Thread,
  type Request,
} from '../../runtime/suspension.ts';
import { listOf } from '../../runtime/values/list.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { invokeInTail } from '../../vm/tail-calls.ts';
import { homeOf } from './procs.ts';

/** The depth up to which coroutines that resume one another nest on the JavaScript stack. */
const MOST_NESTED_DEPTH = 64;

type Descent = Request & { readonly into?: Command };

/** The request that `yield` makes. */
class Yield {
  readonly kind = 'yield';
  readonly into = undefined;
  value: Value = '';

  handOver(): Value {
    const { value } = this;
    this.value = '';
    return value;
  }
}

export class Coroutine implements Definition {
  readonly run = resumeCommand;
  /** Whether it last gave way with `yieldto`, which takes any number of values back. */
  takesList = false;
  /** The calls that could not be suspended when it was resumed. `yield` cannot cross a newer one. */
  barriers = 0;
  running = false;
  /** Used again for each `yield`, which spares V8 noting a new object in an old one. */
  readonly yielded = new Yield();
  /** How many frames of other coroutines lie beneath it while it runs. */
  private depth = 0;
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
    const value = this.takesList ? listOf(args) : args.length > 0 ? args[0] : '';
    const { coroutine, frame, recursionLimit } = this.interp;
    const caller = coroutine?.definition as Coroutine | undefined;
    this.depth = caller === undefined ? 0 : caller.depth + Math.max(frame.depth, 1);
    if (this.depth > MOST_NESTED_DEPTH) {
      if (this.depth > recursionLimit) return tooDeep();
      if (caller?.barriers === scheduler.barriers) return this.descend(self, value);
    }
    this.enter(self);
    return this.drive(self, self, value);
  }

  /** Asks whoever drives the calling coroutine to drive this one too, so that a long chain needs no JavaScript stack. */
  private descend(self: Command, value: Value): Outcome {
    let taken = false;
    const handOver = (): Value => {
      taken = true;
      this.enter(self);
      return value;
    };
    // An event callback in between refuses, as it would a `yield`.
    capture({ resume: (result) => (taken ? result : this.drive(self, self, handOver())) });
    const request: Descent = { kind: 'yield', handOver, into: self };
    return suspend(request);
  }

  /** Ends a suspended coroutine. No more of its script runs, but its variables are unset. */
  abandon(self: Command): void {
    if (this.running || this.thread.stack.length === 0 || this.interp.deleted) return;
    const deletion = tclError('coroutine deleted');
    deletion.uncatchable = this;
    this.interp.runNow(() => {
      this.enter(self);
      return this.drive(self, self, deletion);
    });
  }

  /** Runs a command when the coroutine is next resumed, ahead of its own script. */
  inject(words: readonly Value[]): void {
    const { interp } = this;
    this.thread.stack.push({
      resume: (result) => (result instanceof Completion ? result : interp.invokeIn(interp.scope, words)),
    });
  }

  private enter(self: Command): void {
    const { interp } = this;
    this.running = true;
    this.barriers = scheduler.barriers;
    this.base.parent = interp.frame;
    this.otherCoroutine = interp.coroutine;
    interp.coroutine = self;
    this.swapFrames();
  }

  private swapFrames(): void {
    const { frame } = this.interp;
    this.interp.frame = this.otherFrame;
    this.otherFrame = frame;
  }

  /** Runs `innermost`, which is this coroutine or one that it has descended into, until this one gives way or ends. */
  private drive(self: Command, innermost: Command, result: Result): Outcome {
    for (let current = innermost, outcome = result; ;) {
      const running = current.definition as Coroutine;
      outcome = running.thread.run(outcome);
      const request: Descent | undefined = outcome === SUSPENDED ? scheduler.request : undefined;
      if (request?.kind === 'wait') return this.driveLater(self, current);
      if (request?.kind === 'yield' && request.into !== undefined) {
        current = request.into;
        outcome = request.handOver();
      } else if (current === self) return this.leave(self, outcome, request);
      else {
        const caller = running.otherCoroutine as Command;
        outcome = running.leave(current, outcome, request);
        current = caller;
      }
    }
  }

  private driveLater(self: Command, innermost: Command): Outcome {
    return capture({ resume: (later) => this.drive(self, innermost, later) });
  }

  private leave(self: Command, outcome: Outcome, request: Request | undefined): Outcome {
    this.running = false;
    this.base.parent = undefined;
    this.interp.coroutine = this.otherCoroutine;
    this.otherCoroutine = undefined;
    this.swapFrames();
    if (request?.kind !== 'yield') {
      deleteCommand(self);
      return outcome;
    }
    if (self.deleted) this.abandon(self);
    return request.handOver();
  }
}

function resumeCommand(this: Command, _interp: Interpreter, name: Value, args: Value[]): Outcome {
  return (this.definition as Coroutine).resume(this, name, args);
}

export const coroutine = command('name cmd ?arg ...?', ([name, ...words], interp) => {
  const { namespace } = interp;
  const [home, tail] = homeOf(interp, toText(name), ['TCL', 'LOOKUP', 'NAMESPACE']);
  const definition = new Coroutine(interp, () => invokeInTail(interp, words, namespace));
  const created = createCommand(home, tail, definition);
  created.watch({ deleted: () => definition.abandon(created) });
  return definition.resume(created, name, []);
});

/** The running coroutine, if it can give way. */
function toGiveWay(interp: Interpreter, verb: string): Coroutine | Completion {
  const running = interp.coroutine?.definition as Coroutine | undefined;
  if (running === undefined) {
    return tclError(`${verb} can only be called in a coroutine`, 'TCL', 'COROUTINE', 'ILLEGAL_YIELD');
  }
  return running.barriers === scheduler.barriers ? running : cannotYield();
}

export const yieldCommand = command('?returnValue?', (args, interp) => {
  const running = toGiveWay(interp, 'yield');
  if (running instanceof Completion) return running;
  running.takesList = false;
  running.yielded.value = args.length > 0 ? args[0] : '';
  return suspend(running.yielded);
});

export const yieldto = command('command ?arg ...?', (words, interp) => {
  const { namespace } = interp;
  if (namespace.deleted && interp.coroutine) {
    return tclError('yieldto called in deleted namespace', 'TCL', 'COROUTINE', 'YIELDTO_IN_DELETED');
  }
  const running = toGiveWay(interp, 'yieldto');
  if (running instanceof Completion) return running;
  running.takesList = true;
  return suspend({ kind: 'yield', handOver: () => invokeInTail(interp, words, namespace) });
});

export const infoCoroutine = command('', (_args, { coroutine }) =>
  coroutine?.deleted === false ? coroutine.fullName : '',
);

function toCoroutine({ namespace }: Interpreter, name: Value, complaint: string): Coroutine {
  const definition = namespace.findCommand(toText(name))?.definition;
  if (definition instanceof Coroutine) return definition;
  throw tclError(complaint, 'TCL', 'LOOKUP', 'COROUTINE', name);
}

export const corotype = command('coroName', ([name], interp) => {
  const { running, takesList } = toCoroutine(interp, name, 'can only get coroutine type of a coroutine');
  return running ? 'active' : takesList ? 'yieldto' : 'yield';
});

export const inject = command('coroName cmd ?arg1 arg2 ...?', ([name, ...words], interp) => {
  const target = toCoroutine(interp, name, 'can only inject a command into a coroutine');
  if (target.running)
    return tclError('can only inject a command into a suspended coroutine', 'TCL', 'COROUTINE', 'ACTIVE');
  target.inject(words);
  return '';
});
