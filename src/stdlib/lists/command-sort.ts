/**
 * Sorting with `-command`. The script may yield, so the sort is a routine.
 *
 * A script can watch the comparisons, and many in use are not a consistent order (`expr {$a > $b}`,
 * or a random answer to shuffle). So this merges runs of equal length as soon as it has two, which
 * asks the same questions in the same sequence as tclsh.
 */

import { CallSite } from '../../runtime/commands/call-site.ts';
import {
  Completion,
  isError,
  tclError,
  toCompletion,
  type Outcome,
  type Result,
} from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { spend } from '../../runtime/meter.ts';
import { SUSPENDED, type Routine } from '../../runtime/suspension.ts';
import { integerOf } from '../../runtime/values/number.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { joinWords, wordsAfter, wordsOf } from '../../runtime/values/words.ts';
import { traceWords } from '../../vm/stack-trace.ts';

const WORK_PER_COMPARISON = 50;

interface Comparer {
  readonly prefix: readonly Value[];
  /** 1 or -1. */
  readonly direction: number;
  /** Whether only the last of equal keys is kept. */
  readonly unique: boolean;
}

/** The keys' positions, least first. */
export function* sortByCommand(
  interp: Interpreter,
  keys: readonly Value[],
  comparer: Comparer,
): Routine<number[]> {
  const sort = new MergeSort(interp, keys, comparer);
  while (!sort.advance()) sort.take(yield SUSPENDED);
  return sort.order;
}

/** Its state is in fields, so that it can stop at any comparison. */
class MergeSort {
  /** The runs so far, end to end, and where each but the last starts. */
  readonly order: number[] = [];
  private readonly starts: number[] = [];
  private start = 0;
  /** How many keys have been taken in. It also tells how many merges are due, as a carry does in adding. */
  private count = 0;
  private carry = 1;
  /** The earlier of the two runs that are being merged is copied out, and the result written over both. */
  private readonly earlier: number[] = [];
  private left = 0;
  private leftEnd = 0;
  private right = 0;
  private filled = 0;
  /** Of the command's first word. */
  private readonly site: CallSite;

  constructor(
    private readonly interp: Interpreter,
    private readonly keys: readonly Value[],
    private readonly comparer: Comparer,
  ) {
    this.site = new CallSite(toText(comparer.prefix[0] ?? ''));
  }

  /** False if a comparison has been suspended. Its result must then be given to `take`. */
  advance(): boolean {
    const { order, keys } = this;
    for (;;) {
      if (!this.merge()) return false;
      const isLast = this.count === keys.length;
      if (this.starts.length > 0 && (this.carry % 2 === 0 || isLast)) this.beginMerge();
      else if (isLast) return true;
      else {
        if (this.count > 0) this.starts.push(this.start);
        this.start = order.length;
        this.right = this.filled = order.push(this.count);
        this.carry = ++this.count;
      }
    }
  }

  private beginMerge(): void {
    const { order, earlier } = this;
    const start = this.starts.pop() as number;
    this.left = 0;
    this.leftEnd = this.start - start;
    for (let at = 0; at < this.leftEnd; at++) earlier[at] = order[start + at];
    this.right = this.start;
    this.start = this.filled = start;
    this.carry >>= 1;
  }

  private merge(): boolean {
    const { order, earlier, interp } = this;
    while (this.left < this.leftEnd && this.right < order.length) {
      const outcome = ask(interp, this.site, this.comparer.prefix, this.pair());
      if (outcome === SUSPENDED) return false;
      this.take(outcome);
    }
    while (this.left < this.leftEnd) order[this.filled++] = earlier[this.left++];
    if (this.filled === this.right) this.filled = order.length;
    else while (this.right < order.length) order[this.filled++] = order[this.right++];
    if (this.filled < order.length) order.length = this.filled;
    this.right = this.filled;
    return true;
  }

  private pair(): Value[] {
    return wordsOf(this.keys[this.earlier[this.left]], this.keys[this.order[this.right]]);
  }

  take(answer: Result): void {
    const { prefix, direction, unique } = this.comparer;
    if (answer instanceof Completion) throw failed(this.interp, answer, [...prefix, ...this.pair()]);
    const order = (direction * orderFrom(answer)) | 0;
    const isRepeat = order === 0 && unique;
    if (isRepeat) this.left++;
    this.order[this.filled++] = order > 0 || isRepeat ? this.order[this.right++] : this.earlier[this.left++];
  }
}

/** Catches for itself, as `attempt` would cost a closure for each comparison. */
function ask(interp: Interpreter, site: CallSite, prefix: readonly Value[], pair: Value[]): Outcome {
  spend(WORK_PER_COMPARISON);
  try {
    if (prefix.length === 0) return interp.invoke(pair[0], wordsAfter(pair, 1));
    const args = prefix.length === 1 ? pair : wordsAfter(joinWords(prefix, pair), 1);
    return interp.commandAt(site, interp.namespace).run(interp, prefix[0], args);
  } catch (thrown) {
    return toCompletion(thrown);
  }
}

function failed(interp: Interpreter, ending: Completion, words: readonly Value[]): Completion {
  if (isError(ending)) traceWords(interp.frame, ending, words);
  return ending.addTrace('(-compare command)');
}

function orderFrom(answer: Value): number {
  const order = integerOf(answer);
  if (typeof order === 'number' && Math.abs(order) <= 0xffffffff) return order | 0;
  const message = '-compare command returned non-integer result';
  throw tclError(message, 'TCL', 'OPERATION', 'LSORT', 'COMPARISONFAILED');
}
