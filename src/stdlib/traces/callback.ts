/** The script of a trace, to which each firing adds arguments. */

import { attempt, Completion, type Outcome } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { spendOn } from '../../runtime/meter.ts';
import { elementsOf, listOf, TclList } from '../../runtime/values/list.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { joinWords } from '../../runtime/values/words.ts';

export class Callback {
  readonly text: string;
  /** The words of the script, if it is one command with nothing to substitute. It then needs no compiling. */
  private readonly words: readonly Value[] | undefined;

  constructor(script: Value) {
    this.text = toText(script);
    spendOn(this.text);
    const isPlain = script instanceof TclList || !/[$[\\;\n#]/.test(this.text);
    const words = isPlain ? attempt(() => elementsOf(script).slice()) : undefined;
    this.words = words instanceof Completion ? undefined : words;
  }

  call(interp: Interpreter, args: Value[]): Outcome {
    if (this.text === '' || interp.deleted) return '';
    if (this.words !== undefined) return interp.invokeIn(interp.scope, joinWords(this.words, args));
    return interp.evaluate(`${this.text} ${toText(listOf(args))}`);
  }
}
