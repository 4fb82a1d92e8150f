/**
 * Sorting with `-command`. The script may yield, so the sort is a routine.
 *
 * A script can watch the comparisons, and many in use are not a consistent order (`expr {$a > $b}`,
 * or a random answer to shuffle). So this merges runs of equal length as soon as it has two, which
 * asks the same questions in the same sequence as tclsh.
 */

import { attempt, Completion, isError, tclError, type Outcome } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { spend } from '../../runtime/meter.ts';
import { SUSPENDED, type Routine } from '../../runtime/suspension.ts';
import { integerOf } from '../../runtime/values/number.ts';
import type { Value } from '../../runtime/values/value.ts';
import { twoWords, wordsAfter } from '../../runtime/values/words.ts';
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
  { prefix, direction, unique }: Comparer,
): Routine<number[]> {
  const runs: number[][] = [];
  for (let count = 1; count <= keys.length; count++) {
    let run = [count - 1];
    for (let carry = count; runs.length > 0 && (carry % 2 === 0 || count === keys.length); carry >>= 1) {
      const earlier = runs.pop() as number[];
      const merged: number[] = [];
      let left = 0;
      let right = 0;
      while (left < earlier.length && right < run.length) {
        const pair = twoWords(keys[earlier[left]], keys[run[right]]);
        const outcome = ask(interp, prefix, pair);
        const answer = outcome === SUSPENDED ? yield outcome : outcome;
        if (answer instanceof Completion)
          throw failed(interp, answer, [...prefix, keys[earlier[left]], keys[run[right]]]);
        const order = direction * orderFrom(answer);
        if (order === 0 && unique) left++;
        merged.push(order > 0 || (order === 0 && unique) ? run[right++] : earlier[left++]);
      }
      while (left < earlier.length) merged.push(earlier[left++]);
      while (right < run.length) merged.push(run[right++]);
      run = merged;
    }
    runs.push(run);
  }
  return runs[0] ?? [];
}

function ask(interp: Interpreter, prefix: readonly Value[], pair: Value[]): Outcome {
  spend(WORK_PER_COMPARISON);
  if (prefix.length === 1) return attempt(() => interp.invoke(prefix[0], pair));
  const words = [...prefix, ...pair];
  return attempt(() => interp.invoke(words[0], wordsAfter(words, 1)));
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
