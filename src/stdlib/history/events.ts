/** The commands that an interpreter has recorded, and the ways to name one of them. */

import { tclError } from '../../runtime/completion.ts';
import { matchGlob } from '../../runtime/glob.ts';
import type { StateKey } from '../../runtime/interpreter.ts';
import { integerOf } from '../../runtime/values/number.ts';
import { toText, type Value } from '../../runtime/values/value.ts';

export class History {
  /** The number of the latest event. */
  current = 0;
  keep = 20;
  /** By number, oldest first. */
  readonly events = new Map<number, string>();

  add(command: string): void {
    if (command.trim() === '') return;
    this.events.set(++this.current, command);
    this.forgetOld();
  }

  forgetOld(): void {
    for (const id of this.events.keys()) {
      if (id > this.current - this.keep) return;
      this.events.delete(id);
    }
  }

  /** The event that a number, an offset from the current event, a prefix or a pattern names. */
  idOf(event: Value): number {
    const name = toText(event);
    const number = integerOf(event);
    if (typeof number !== 'number') return this.search(name);
    const id = number <= 0 ? this.current + number : number;
    if (id <= this.current - this.keep) throw tclError(`event "${name}" is too far in the past`);
    // The spelling is tclsh's.
    if (id > this.current) throw tclError(`event "${name}" hasn't occured yet`);
    return id;
  }

  private search(pattern: string): number {
    for (const [id, command] of [...this.events].reverse()) {
      if (id !== this.current && (command.startsWith(pattern) || matchGlob(pattern, command))) return id;
    }
    throw tclError(`no event matches "${pattern}"`);
  }

  textOf(id: number): string {
    return withoutTrailingSpace(this.events.get(id) ?? '');
  }

  /** Replaces the current event, which asked for `command`, with `command` itself. */
  revise(command: string): string {
    this.events.set(this.current, command);
    return command;
  }
}

function withoutTrailingSpace(text: string): string {
  let end = text.length;
  while (text[end - 1] === '\n' || text[end - 1] === ' ') end--;
  return text.slice(0, end);
}

export const history: StateKey<History> = {
  create: () => new History(),
  snapshot({ current, keep, events }) {
    const frozen = [...events];
    return () => Object.assign(new History(), { current, keep, events: new Map(frozen) });
  },
};
