/** Callbacks that are due at some time, earliest first. */

import type { Outcome } from '../../runtime/completion.ts';

export interface Callback {
  /** Callbacks are numbered as they are made, and those due together run in that order. */
  readonly serial: number;
  /** By `performance.now()`. */
  readonly due: number;
  /** `undefined` once it has been cancelled. */
  run: (() => Outcome) | undefined;
}

function precedes(first: Callback, second: Callback): boolean {
  return first.due < second.due || (first.due === second.due && first.serial < second.serial);
}

/** A binary heap. A cancelled timer stays in it until it comes to the top or most of the others are cancelled too. */
export class Timers {
  private heap: Callback[] = [];
  private cancelled = 0;

  add(timer: Callback): void {
    const { heap } = this;
    let at = heap.length;
    for (; at > 0 && precedes(timer, heap[(at - 1) >> 1]); at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
    heap[at] = timer;
  }

  cancel(timer: Callback): void {
    timer.run = undefined;
    if (++this.cancelled < 32 + this.heap.length / 2) return;
    this.heap = this.heap.filter(({ run }) => run !== undefined).sort((a, b) => (precedes(a, b) ? -1 : 1));
    this.cancelled = 0;
  }

  first(): Callback | undefined {
    for (; this.heap.length > 0 && this.heap[0].run === undefined; this.cancelled--) this.removeFirst();
    return this.heap.at(0);
  }

  removeFirst(): void {
    const { heap } = this;
    const last = heap.pop() as Callback;
    if (heap.length === 0) return;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (!precedes(heap[child], last)) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = last;
  }
}
