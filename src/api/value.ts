/** Values as they cross between JavaScript and Tcl. Whatever can be changed is copied on the way. */

import { attempt, toCompletion } from '../runtime/completion.ts';
import { TclBytes, toBytes } from '../runtime/values/bytes.ts';
import { TclDict, toDict } from '../runtime/values/dict.ts';
import { doubleFormat, TclDouble } from '../runtime/values/double.ts';
import { elementsOf, listOf } from '../runtime/values/list.ts';
import { fromBigInt, toBoolean, toDouble, toInteger } from '../runtime/values/number.ts';
import { toKey, toText, type Value } from '../runtime/values/value.ts';
import { toTclError } from './errors.ts';

/**
 * What can be given to a script: a string, number, bigint or boolean; an array (a list); a Map or plain
 * object (a dict); a Uint8Array (binary data); a `TclValue`; null or undefined (the empty string).
 */
export type TclInput = string | number | bigint | boolean | object | null | undefined;

/** Whoever answers for the cost of reading a value: a small list can stand for an enormous string. */
export interface Reader {
  read<Returned>(value: Value, convert: (value: Value) => Returned): Returned;
}

export const UNLIMITED: Reader = {
  read(value, convert) {
    // Another interpreter's host command may be the one who asks.
    const { precision } = doubleFormat;
    doubleFormat.precision = 0;
    try {
      return convert(value);
    } catch (thrown) {
      throw toTclError(toCompletion(thrown));
    } finally {
      doubleFormat.precision = precision;
    }
  },
};

/** Call on a value that is leaving: outside, it would be spelled without its interpreter's `tcl_precision`. */
export function spelled(value: Value): Value {
  if (doubleFormat.precision !== 0) attempt(() => toText(value));
  return value;
}

let contentOf: (value: TclValue) => Value;

/** A Tcl value. It never changes. Each method throws `TclError` if the value is not of that kind. */
export class TclValue {
  readonly #value: Value;
  readonly #reader: Reader;

  /** @internal */
  constructor(value: Value, reader: Reader) {
    this.#value = value;
    this.#reader = reader;
  }

  static {
    contentOf = (value) => value.#value;
  }

  /**
   * @example
   * new Interp().eval('list a {b c}').toString(); // => 'a {b c}'
   */
  toString(): string {
    const value = this.#value;
    return typeof value === 'string' ? value : this.#reader.read(value, toText);
  }

  /**
   * An integer beyond 2^53 is rounded.
   *
   * @example
   * new Interp().eval('expr {7 / 2.0}').toNumber(); // => 3.5
   */
  toNumber(): number {
    const value = this.#value;
    return typeof value === 'number' ? value : this.#reader.read(value, toDouble);
  }

  /**
   * @example
   * new Interp().eval('expr {2 ** 64}').toBigInt(); // => 18446744073709551616n
   */
  toBigInt(): bigint {
    return BigInt(this.#reader.read(this.#value, toInteger));
  }

  /**
   * @example
   * new Interp().eval('set debug off').toBoolean(); // => false
   */
  toBoolean(): boolean {
    return this.#reader.read(this.#value, toBoolean);
  }

  /**
   * @example
   * new Interp().eval('list a {b c}').toList().map(String); // => ['a', 'b c']
   */
  toList(): TclValue[] {
    const reader = this.#reader;
    return reader.read(this.#value, elementsOf).map((element) => new TclValue(element, reader));
  }

  /**
   * @example
   * new Interp().eval('dict create port 80').toDict().get('port').toNumber(); // => 80
   */
  toDict(): Map<string, TclValue> {
    const reader = this.#reader;
    const pairs = reader.read(this.#value, (value) => toDict(value).pairs());
    const map = new Map<string, TclValue>();
    for (let at = 0; at < pairs.length; at += 2)
      map.set(toText(pairs[at]), new TclValue(pairs[at + 1], reader));
    return map;
  }

  /**
   * @example
   * new Interp().eval('binary format S 258').toBytes(); // => new Uint8Array([1, 2])
   */
  toBytes(): Uint8Array {
    return this.#reader.read(this.#value, toBytes).slice();
  }

  /**
   * @example
   * JSON.stringify({ sum: new Interp().eval('expr {1 + 2}') }); // => '{"sum":"3"}'
   */
  toJSON(): string {
    return this.toString();
  }

  /** @internal Node's `console.log` would otherwise show an empty object. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `TclValue(${JSON.stringify(this.toString())})`;
  }
}

const DEEPEST_INPUT = 1000;
const VALUE_BYTES = 32;

/** About how much `toValue` has taken in since a memory limit last asked. */
export const intake = { bytes: 0 };

/** Throws `TypeError` for what has no Tcl form, so that no JavaScript object ever reaches a script. */
export function toValue(input: unknown, depth = 0): Value {
  intake.bytes += typeof input === 'string' ? input.length : VALUE_BYTES;
  if (typeof input === 'string') return input;
  // Adding zero turns -0 into 0.
  if (typeof input === 'number') return Number.isSafeInteger(input) ? input + 0 : new TclDouble(input);
  if (input === undefined || input === null) return '';
  if (typeof input === 'object') return objectToValue(input, depth + 1);
  if (typeof input === 'boolean') return input ? 1 : 0;
  if (typeof input === 'bigint') return fromBigInt(input);
  throw new TypeError(`cannot make a Tcl value from a ${typeof input}`);
}

function objectToValue(input: object, depth: number): Value {
  if (depth > DEEPEST_INPUT)
    throw new TypeError('cannot make a Tcl value from data that is circular or nested too deeply');
  if (Array.isArray(input)) {
    const elements: Value[] = [];
    for (let at = 0; at < input.length; at++) elements.push(toValue(input[at], depth));
    return listOf(elements);
  }
  if (input.constructor === Object) return recordToDict(input, depth);
  if (input instanceof TclValue) return contentOf(input);
  const prototype: unknown = Object.getPrototypeOf(input);
  if (prototype === null) return recordToDict(input, depth);
  // Tags rather than `instanceof`, since the object may come from another realm.
  const tag = Object.prototype.toString.call(input);
  if (tag === '[object Uint8Array]') {
    intake.bytes += (input as Uint8Array).length;
    return new TclBytes(new Uint8Array(input as Uint8Array));
  }
  if (tag === '[object Map]') {
    const dict = new TclDict();
    for (const [key, value] of input as Map<unknown, unknown>)
      dict.set(toValue(key, depth), toValue(value, depth));
    return dict;
  }
  if (Object.getPrototypeOf(prototype) === null) return recordToDict(input, depth);
  throw new TypeError(`cannot make a Tcl value from an instance of ${input.constructor.name}`);
}

function recordToDict(record: object, depth: number): TclDict {
  const pairs: Value[] = [];
  // V8 reads the fields in a `for in` without looking them up.
  for (const key in record) {
    if (Object.prototype.hasOwnProperty.call(record, key))
      pairs.push(toKey(key), toValue((record as Record<string, unknown>)[key], depth));
  }
  const dict = new TclDict(pairs);
  dict.size = pairs.length >> 1;
  return dict;
}
