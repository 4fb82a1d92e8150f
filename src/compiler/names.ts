/**
 * The strings that name things.
 *
 * V8 finds a string in a table fastest when it is the very object that was put there, and has been hashed before.
 * So equal names in the source are made one object, and so are the names that one word computes again and again.
 */

import { appendText } from '../runtime/values/builder.ts';
import { toKey, toText, type Value } from '../runtime/values/value.ts';
import { isQualifier, isShort, isTail, MemberName } from '../runtime/variables/member-name.ts';
import { placeFor } from '../runtime/variables/table.ts';
import type { Part } from './parser.ts';

const LONGEST_NAME = 64;
const NAMES_KEPT = 8192;
const NAMES_KEPT_PER_WORD = 128;

const names = new Map<string, string>();

/** V8 keeps one copy of each property name, and compares two such by address alone. */
function asPropertyName(text: string): string {
  const holder = Object.create(null) as Record<string, boolean>;
  holder[text] = true;
  return Object.keys(holder)[0];
}

export function intern(text: string): string {
  if (text.length > LONGEST_NAME) return text;
  const known = names.get(text);
  if (known !== undefined) return known;
  const name = asPropertyName(text);
  if (names.size >= NAMES_KEPT) names.clear();
  names.set(name, name);
  return name;
}

/** The place for `VariableTable.literal`, or -1 if the constant is not fit for that. */
export function placeOfLiteral(key: unknown): number {
  return typeof key === 'string' && key !== '' && key.length <= LONGEST_NAME && toKey(key) === key
    ? placeFor(key)
    : -1;
}

/** A word with one substitution, and the function that makes the word from that. */
interface WordTemplate {
  readonly part: Part;
  readonly spell: (value: Value) => Value;
}

/** Recognises a word such as `${object}::state`: a qualified name with one substitution. */
export function nameTemplate(parts: readonly Part[]): WordTemplate | undefined {
  if (parts.length < 2 || parts.length > 3) return undefined;
  const before = typeof parts[0] === 'string' ? parts[0] : '';
  const [part, after = '', extra] = before === '' ? parts : parts.slice(1);
  if (typeof after !== 'string' || extra !== undefined || !(before + after).includes('::')) return undefined;
  const spell = spellerOf(before, after);
  const isMember = before === '' && after.startsWith('::') && isTail(after.slice(2));
  return { part, spell: isMember ? memberNamer(intern(after.slice(2)), spell) : namer(before, after, spell) };
}

type Speller = (text: string) => string;

function spellerOf(before: string, after: string): Speller {
  const known = new Map<string, string>();
  return (text) => {
    let name = known.get(text);
    if (name !== undefined) return name;
    if (known.size >= NAMES_KEPT_PER_WORD) known.clear();
    known.set(text, (name = [before, text, after].join('')));
    return name;
  };
}

function namer(before: string, after: string, spell: Speller): WordTemplate['spell'] {
  let [lastText, lastName] = ['', before + after];
  return function spellName(value) {
    const text = toText(value);
    if (text.length > LONGEST_NAME) return appendText(before, text + after, 0);
    if (text !== lastText) lastName = spell(text);
    // Even if it is equal: the very same string is quicker to compare.
    lastText = text;
    return lastName;
  };
}

function memberNamer(tail: string, spell: Speller): WordTemplate['spell'] {
  const otherwise = namer('', `::${tail}`, spell);
  let last: MemberName | undefined;
  return function nameMember(value) {
    const text = toText(value);
    if (last === undefined || last.qualifier !== text)
      return isQualifier(text) ? (last = new MemberName(text, tail, spell)) : otherwise(text);
    last.qualifier = text;
    return last;
  };
}

/** The word `${namespace}::$name`. */
export function memberName(qualifier: Value, tail: Value): Value {
  const text = toText(tail);
  const isName = isShort(qualifier) && isQualifier(toText(qualifier)) && isTail(text);
  return isName ? new MemberName(toText(qualifier), text) : appendText(qualifier, `::${text}`, 0);
}
