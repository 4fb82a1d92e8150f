/**
 * The buffer under lists and dicts, which lets a new version start in constant time.
 *
 * A new version takes over its predecessor's array instead of copying it, and notes each item that it
 * overwrites. The predecessor goes *stale*: if it is ever read again, it rebuilds its own array from
 * those notes. Usually nobody reads it, and the collector takes it along with the notes.
 *
 *     set a {x y z}      a: [x y z]
 *     set b $a
 *     lset b 1 NEW       b: [x NEW z]     a: stale, with the note "1 was y"
 *     lindex $a 1        a: [x y z], rebuilt
 *
 * Once the notes grow long the new version makes a real copy and stops taking them.
 */

import { reserveList } from '../meter.ts';
import { Editable } from './editable.ts';
import { joinTexts } from './joining.ts';
import { quoteElement } from './list-syntax.ts';
import { toText, type Value } from './value.ts';
import { wordsAfter } from './words.ts';

/** Copying this few items is cheaper than sharing them. */
export const SMALL = 12;
const STALE = -1;
const SHORT_WORD = 64;

class Note<Item> {
  next: Note<Item> | undefined = undefined;

  constructor(
    readonly at: number,
    readonly item: Item | undefined,
    /** How many more notes may follow this one. */
    readonly room: number,
  ) {}
}

/** That the `removed` items were at `at`, where `count` others are now. */
class SpliceNote<Item> extends Note<Item> {
  constructor(
    at: number,
    readonly removed: readonly Item[],
    readonly count: number,
    room: number,
  ) {
    super(at, undefined, room);
  }
}

/** What a stale version needs to rebuild itself: its bounds, and the note after which its own begin. */
class Bookmark<Item> {
  constructor(
    readonly start: number,
    readonly end: number,
    readonly after: Note<Item>,
  ) {}
}

function undoWithin<Item>(items: Item[], notes: Note<Item>[], start: number, end: number): Item[] {
  while (items.length < end - start) items.push('' as Item);
  for (const { at, item } of notes.reverse()) if (at >= start && at < end) items[at - start] = item as Item;
  return items;
}

/** Pushes have no notes, so this may leave too many items at the end. */
function undoAll<Item>(items: Item[], notes: Note<Item>[]): Item[] {
  for (const note of notes.reverse()) {
    if (note instanceof SpliceNote) items.splice(note.at, note.count, ...note.removed);
    else items[note.at] = note.item as Item;
  }
  return items;
}

export type History<Item> = Note<Item> | Bookmark<Item> | undefined;

export abstract class Sequence<Item extends Value | undefined> extends Editable {
  declare items: Item[];
  /** Items before `start` have been dropped. Negative while stale. */
  declare start: number;
  /** The last note taken; or, while stale, the way back. */
  declare protected history: History<Item>;

  /** Makes `items` readable again. Needed after anything that may have started a newer version. */
  refresh(): this {
    if (this.start === STALE) this.rebuild();
    return this;
  }

  private rebuild(): void {
    const { start, end, after } = this.history as Bookmark<Item>;
    reserveList(end - start);
    const notes: Note<Item>[] = [];
    for (let note = after.next; note !== undefined; note = note.next) notes.push(note);
    const items = notes.some((note) => note instanceof SpliceNote)
      ? undoAll(this.items.slice(), notes).slice(start, end)
      : undoWithin(this.items.slice(start, end), notes, start, end);
    this.adopt(items);
  }

  /** Moves to an array that no other version knows. */
  protected adopt(items: Item[]): void {
    this.items = items;
    this.start = 0;
    this.history = undefined;
  }

  /** Gives this version's items to `successor`, which was made with the same array. */
  protected handOver(successor: Sequence<Item>): void {
    const { items, start } = this;
    if (items.length - start <= SMALL) {
      successor.items = wordsAfter(items as Value[], start) as Item[];
      return;
    }
    const last = (this.history as Note<Item> | undefined) ?? new Note<Item>(0, undefined, items.length >> 1);
    successor.start = start;
    successor.history = last;
    this.history = new Bookmark(start, items.length, last);
    this.start = STALE;
  }

  /** Call before overwriting or removing `items[at]`. */
  protected preserve(at: number): void {
    const last = this.history as Note<Item> | undefined;
    if (last === undefined) return;
    if (last.room > 0) {
      this.history = last.next = new Note(at, this.items[at], last.room - 1);
      return;
    }
    this.stopSharing();
  }

  /** Call before putting `count` items in place of those from `from` up to `to`. */
  protected preserveRange(from: number, to: number, count: number): void {
    const last = this.history as Note<Item> | undefined;
    if (last === undefined) return;
    // Undoing this moves all that follows, so there is room for few.
    const room = last.room - (this.items.length >> 5) - 1;
    if (room < 0) this.stopSharing();
    else this.history = last.next = new SpliceNote(from, this.items.slice(from, to), count, room);
  }

  private stopSharing(): void {
    reserveList(this.items.length);
    this.items = this.items.slice();
    this.history = undefined;
  }

  protected changed(): this {
    this.text = undefined;
    this.form = undefined;
    return this;
  }

  /** The one number with a space inside is a NaN such as `NaN(1 2)`, which ends in a word of its own. */
  override mayBeNumber(): boolean {
    const { items, start } = this.refresh();
    let last: Value | undefined = items[items.length - 1];
    if (items.length - start < 2) return true;
    while (last instanceof Sequence && last.refresh().items.length - last.start === 1)
      last = last.items[last.start] as Value;
    return last === undefined || (!(last instanceof Sequence) && toText(last).endsWith(')'));
  }

  /** Spells nested sequences innermost first, so that no depth of nesting overflows the stack. */
  protected render(): string {
    if (this.refresh().isShortAndFlat()) return this.joinFew();
    const pending: Sequence<Value | undefined>[] = [this];
    while (pending.length > 0) {
      const sequence = pending[pending.length - 1].refresh();
      const waiting = pending.length;
      if (sequence.text === undefined) {
        for (let at = sequence.start; at < sequence.items.length; at++) {
          const item = sequence.items[at];
          if (typeof item !== 'object' || !(item instanceof Sequence) || item.text !== undefined) continue;
          if (item.refresh().isShortAndFlat()) item.text = item.joinFew();
          else pending.push(item);
        }
      }
      if (pending.length > waiting) continue;
      sequence.text ??= sequence.joinItems();
      pending.pop();
    }
    return this.text as string;
  }

  private isShortAndFlat(): boolean {
    const { items, start } = this;
    if (items.length - start > SMALL) return false;
    for (let at = start; at < items.length; at++) {
      const item: Value | undefined = items[at];
      const text = typeof item === 'object' ? item.text : item;
      if (typeof text === 'string' ? text.length > SHORT_WORD : typeof text !== 'number') return false;
    }
    return true;
  }

  private joinFew(): string {
    const { items, start } = this;
    let text = '';
    for (let at = start; at < items.length; at++) {
      const item = items[at] as Value;
      const word = typeof item === 'number' ? toText(item) : quoteElement(toText(item), at === start);
      text = at === start ? word : `${text} ${word}`;
    }
    return text;
  }

  protected joinItems(): string {
    return joinTexts(this.items as Value[], this.start, ' ', spellItem);
  }
}

function spellItem(item: Value, isFirst: boolean): string {
  if (typeof item === 'string') return quoteElement(item, isFirst);
  const text = toText(item);
  if (typeof item === 'number') return text;
  if (!(item instanceof Sequence)) return quoteElement(text, isFirst);
  // Unless it is one bare word, the string of a sequence becomes one element by being put in braces.
  const { items, start } = item.refresh();
  return items.length - start === 1 && toText(items[start]).length === text.length ? text : `{${text}}`;
}
