/** One step of a method call. It is the context of the method's frame, where `self` and `next` find it. */

import { CalledAs } from '../../runtime/commands/usage.ts';
import { attempt, ellipsis, type Outcome } from '../../runtime/completion.ts';
import type { FrameContext } from '../../runtime/frame.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { andThen } from '../../runtime/suspension.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { NO_WORDS } from '../../runtime/values/words.ts';
import { Access, type Chain, type Step } from './chains.ts';
import { TclClass, type Definitions, type Instance } from './model.ts';

const LONGEST_NAME = 60;

export function kindOf(declarer: Definitions): string {
  return declarer instanceof TclClass ? 'class' : 'object';
}

export class Call implements FrameContext {
  constructor(
    readonly object: Instance,
    readonly chain: Chain,
    readonly index: number,
    public leading = NO_WORDS,
  ) {}

  get step(): Step {
    return this.chain.steps[this.index];
  }

  /** Whether this is the start of a known method, with no filter in the way or under way. */
  get isPlain(): boolean {
    const { kind, access } = this.chain;
    return (
      this.index === 0 && kind === 'method' && access < Access.Unfiltered && this.step.filterOf === undefined
    );
  }

  /** What error messages call the thing that is running. */
  get noun(): string {
    return this.chain.kind === 'unknown' ? 'method' : this.chain.kind;
  }

  describe(): string {
    const { declarer, name } = this.step;
    const what = this.noun === 'method' ? `method "${ellipsis(name, LONGEST_NAME)}"` : this.noun;
    return `${kindOf(declarer)} "${ellipsis(declarer.object.name, LONGEST_NAME)}" ${what}`;
  }

  identify(): Value[] {
    const { declarer, name } = this.step;
    return ['method', name, kindOf(declarer), declarer.object.name];
  }

  run(interp: Interpreter, name: Value, words: Value[], skip: number): Outcome {
    const { body, filterOf } = this.step;
    const filtering = filterOf !== undefined || this.chain.access >= Access.Unfiltered;
    return filtering === this.object.filtering
      ? body.invoke(interp, this, name, words, skip)
      : this.runAcrossFilter(interp, name, words, skip);
  }

  private runAcrossFilter(interp: Interpreter, name: Value, words: Value[], skip: number): Outcome {
    const { object } = this;
    const { filtering } = object;
    object.filtering = !filtering;
    return andThen(
      attempt(() => this.step.body.invoke(interp, this, name, words, skip)),
      (result) => {
        object.filtering = filtering;
        return result;
      },
    );
  }
}

/** A command's name and its first `skip` words as one name, so that `wrong # args` shows them all. */
export function nameThrough(name: Value, words: readonly Value[], skip: number): CalledAs {
  return name instanceof CalledAs && name.inserted > skip
    ? new CalledAs(toText(name), name.written, name.inserted - skip)
    : new CalledAs(toText(name), [name, ...words.slice(0, skip)]);
}
