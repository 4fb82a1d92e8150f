/**
 * Estimating the memory that an interpreter holds, by walking all that can be reached from it.
 *
 * The walk follows fields, arrays, Maps and Sets whatever their class, so a new command's state is
 * counted with no code here. The sizes are those of 64-bit V8.
 */

import { Completion } from '../runtime/completion.ts';
import { Frame } from '../runtime/frame.ts';
import { holdings } from '../runtime/holdings.ts';
import { Interpreter } from '../runtime/interpreter.ts';
import { NamespaceTemplate } from '../runtime/namespace.ts';
import { Newcomer } from '../runtime/newcomer.ts';
import { TclBuilder } from '../runtime/values/builder.ts';
import { TclDouble } from '../runtime/values/double.ts';
import { flatten } from '../runtime/values/ropes.ts';
import { SHORTEST_SLICE, unshared } from '../runtime/values/text.ts';
import { Variable } from '../runtime/variables/variable.ts';
import { Engine } from '../vm/engine.ts';
import { Executable } from '../vm/executable.ts';

const WORD = 8;
const HEADER = 3 * WORD;
const TABLE = 20 * WORD;
const TABLE_ENTRY = 5 * WORD;
const VARIABLE = HEADER + 5 * WORD;
const DOUBLE = HEADER + 5 * WORD;
/** Compiled code with no instructions: its tables, caches and source. */
const EXECUTABLE = 250 * WORD;
const BYTES_PER_OP = 6 * WORD;
const LONG_TEXT = 1024;
const LONGEST_HASHED = 16_383;
/** Looking at this many strings or numbers costs as much as remembering one object. */
const ITEMS_PER_OBJECT = 16;
/** Detaching a string costs as much as looking at this many. */
const ITEMS_PER_DETACHING = 3;

/** Extended by what belongs to the host, and so is left out along with all that it refers to. */
export class Unmeasured {}

interface Footprint {
  readonly bytes: number;
  /** How much work the walk was. */
  readonly objects: number;
}

interface WalkOptions {
  /** A short piece of a long string keeps the whole of it alive, so the walk detaches those up to this length. */
  readonly longestDetached?: number;
  /** Whether a long string that several frames hold counts once. Finding that out may copy it. */
  readonly merges?: boolean;
  /** Strings may share their text, and so take far less than they count as. None is copied once this much is counted. */
  readonly copiesUntil?: number;
  /** The walk gives up soon after it has counted this much. */
  readonly most?: Footprint;
}

const UNBOUNDED: Footprint = { bytes: Infinity, objects: Infinity };

export function exceeds({ bytes, objects }: Footprint, most: Footprint): boolean {
  return bytes > most.bytes || objects > most.objects;
}

export function footprint(interp: Interpreter, extra: unknown, options: WalkOptions): Footprint {
  const walk = new Walk(options);
  walk.add(interp);
  walk.add(extra);
  return walk.finish();
}

class Walk implements Footprint {
  bytes = 0;
  private items = 0;
  private readonly seen = new Set<object>();
  private readonly pending: object[] = [];
  private readonly frames: Frame[] = [];
  private readonly longTexts: Map<number, string> | undefined;

  /** V8 gives a string storage of its own when it becomes the name of a property. */
  private readonly names: Record<string, true> | undefined;

  private readonly longestDetached: number;
  private readonly copiesUntil: number;
  private readonly most: Footprint;

  constructor({ longestDetached = 0, merges, copiesUntil = Infinity, most = UNBOUNDED }: WalkOptions) {
    this.longTexts = merges ? new Map() : undefined;
    this.most = most;
    this.copiesUntil = copiesUntil;
    this.longestDetached = longestDetached;
    this.names = longestDetached > 0 ? (Object.create(null) as Record<string, true>) : undefined;
  }

  get objects(): number {
    return this.seen.size + this.items / ITEMS_PER_OBJECT;
  }

  private get isOver(): boolean {
    return exceeds(this, this.most);
  }

  /** Counts a container ahead of its items, and tells whether to go on to them. */
  private enter(bytes: number, items: number): boolean {
    this.bytes += bytes;
    this.items += items;
    return !this.isOver;
  }

  add(item: unknown): void {
    if (typeof item === 'string') {
      if (item.length > 1) this.bytes += HEADER + item.length;
      this.compact(item);
      if (item.length >= LONG_TEXT) this.longTexts?.set(item.length, item);
    } else if (typeof item === 'bigint') this.bytes += HEADER + sizeOfInteger(item);
    else if (typeof item !== 'object' || item === null) return;
    else if (item instanceof TclDouble) this.bytes += DOUBLE;
    else if (!this.isOver && this.isNew(item))
      (item instanceof Frame ? this.frames : this.pending).push(item as Frame);
  }

  private addFrom(holder: object, key: PropertyKey, item: unknown): void {
    this.add(item);
    if (this.needsCopy(item)) Reflect.set(holder, key, unshared(item));
  }

  /** Whether it is to be detached, but is too long to become a name. */
  private needsCopy(item: unknown): item is string {
    if (typeof item !== 'string' || item.length <= LONGEST_HASHED) return false;
    return item.length <= this.longestDetached && this.bytes <= this.copiesUntil;
  }

  /** Makes a string take no more than it is counted as. */
  private compact(text: string): void {
    if (text.length < SHORTEST_SLICE || text.length > LONGEST_HASHED || this.bytes > this.copiesUntil) return;
    if (this.names === undefined) return flatten(text);
    this.names[text] = true;
    this.items += ITEMS_PER_DETACHING;
  }

  private isNew(item: object): boolean {
    const { size } = this.seen;
    return this.seen.add(item).size > size;
  }

  finish(): Footprint {
    for (;;) {
      const item = this.pending.pop() ?? this.frames.pop();
      if (item === undefined || this.isOver) return { bytes: this.bytes, objects: this.objects };
      this.visit(item);
    }
  }

  private visit(item: object): void {
    if (Array.isArray(item)) {
      if (!this.enter(2 * HEADER + WORD * item.length, item.length)) return;
      for (let at = 0; at < item.length; at++) this.addFrom(item, at, item[at]);
    } else if (item instanceof Map || item instanceof Set) this.visitTable(item);
    else if (item instanceof TclBuilder) {
      this.bytes += TABLE + item.length;
      this.add(item.form);
      this.add(item.gathered);
      this.compact(item.tail);
    } else if (ArrayBuffer.isView(item)) {
      this.bytes += TABLE + (this.isNew(item.buffer) ? item.buffer.byteLength : 0);
    } else if (item instanceof Executable)
      this.bytes += EXECUTABLE + BYTES_PER_OP * item.ops.length + item.bytecode.source.text.length;
    else if (item instanceof Frame) this.visitFrame(item);
    else if (!isShared(item)) this.visitFields(item);
  }

  private visitTable(table: Map<unknown, unknown> | Set<unknown>): void {
    if (!this.enter(TABLE + TABLE_ENTRY * table.size, 2 * table.size)) return;
    table.forEach((value: unknown, key: unknown) => {
      if (table instanceof Map) this.add(key);
      // An array's elements are many and have one holder each, so they need not be remembered.
      if (!(value instanceof Variable) || value.flags !== 0 || value.details) return this.add(value);
      this.bytes += VARIABLE;
      this.addFrom(value, 'value', value.value);
    });
  }

  private visitFields(item: object): void {
    if (item instanceof Interpreter) this.seen.add(item.host);
    if (item instanceof Completion) this.seen.add(Object(item.cause) as object);
    const fields = Object.values(item);
    if (!this.enter(HEADER + WORD * fields.length, fields.length)) return;
    const keys = this.names && Object.keys(item);
    for (let at = 0; at < fields.length; at++) this.addFrom(item, keys?.[at] ?? '', fields[at]);
  }

  /** A string that is passed from call to call counts once. */
  private visitFrame(frame: Frame): void {
    for (const values of [frame.args as unknown[], frame.packed as unknown[], frame.stack]) {
      if (values === undefined || !this.isNew(values)) continue;
      this.bytes += 2 * HEADER + WORD * values.length;
      values.forEach((value, at) => (values[at] = this.addOnce(value)));
    }
    // Generated code may be running, and would not notice in time if its locals were unpacked.
    for (const variable of frame.unpacked ?? []) {
      if (typeof variable?.value !== 'string' || !this.isNew(variable)) continue;
      this.bytes += VARIABLE;
      variable.value = this.addOnce(variable.value);
    }
    this.add(holdings.get(frame));
    this.visitFields(frame);
  }

  /**
   * JavaScript cannot tell one string from an equal copy. So the caller stores the string returned
   * here, which frees its own if that was a copy.
   */
  private addOnce<Item>(item: Item): Item {
    const known = typeof item === 'string' ? this.longTexts?.get(item.length) : undefined;
    if (known !== undefined && known === item) return known as Item;
    const kept = this.needsCopy(item) ? (unshared(item) as Item) : item;
    this.add(kept);
    return kept;
  }
}

function isShared(item: object): boolean {
  // A name may lead to a newcomer of another interpreter. Its own reaches the object through its class.
  return (
    item instanceof NamespaceTemplate ||
    item instanceof Engine ||
    item instanceof Unmeasured ||
    item instanceof Newcomer
  );
}

/** To within a factor of two, with no pass over the digits. */
function sizeOfInteger(integer: bigint): number {
  let bits = 128;
  while (BigInt.asIntN(bits, integer) !== integer) bits *= 2;
  return bits / 8;
}
