/** Bracket expressions such as `[^a-z[:digit:]]`. */

import { reserve } from '../../../runtime/meter.ts';
import { namedClass, union, type CharSet } from './char-set.ts';
import { badPattern } from './errors.ts';
import { readBackReference, readEscapedCharacter, shorthandClass } from './escapes.ts';
import { Option, type Scanner } from './scanner.ts';

/** The POSIX names of characters, in runs that start at the given code. Synonyms are joined by `/`. */
const CHARACTER_NAMES: readonly (readonly [number, string])[] = [
  [0, 'NUL SOH STX ETX EOT ENQ ACK BEL/alert BS/backspace HT/tab LF/newline VT/vertical-tab FF/form-feed'],
  [13, 'CR/carriage-return SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC IS4/FS IS3/GS IS2/RS IS1/US'],
  [32, 'space exclamation-mark quotation-mark number-sign dollar-sign percent-sign ampersand apostrophe'],
  [40, 'left-parenthesis right-parenthesis asterisk plus-sign comma hyphen/hyphen-minus period/full-stop'],
  [47, 'slash/solidus zero one two three four five six seven eight nine colon semicolon less-than-sign'],
  [61, 'equals-sign greater-than-sign question-mark commercial-at'],
  [91, 'left-square-bracket backslash/reverse-solidus right-square-bracket circumflex/circumflex-accent'],
  [95, 'underscore/low-line grave-accent'],
  [123, 'left-brace/left-curly-bracket vertical-line right-brace/right-curly-bracket tilde DEL'],
];

const MEMBER_BYTES = 64;

/** Reads what follows the `[`. `groups` have been opened so far. */
export function readBracket(scanner: Scanner, groups: number): CharSet {
  const negated = scanner.take('^');
  const sets: CharSet[] = [];
  const seesRange = (): boolean => scanner.sees('-') && !scanner.sees('-]');
  while (sets.length === 0 || !scanner.take(']')) {
    if (sets.length > 0 && seesRange()) throw badPattern('ERANGE');
    reserve(MEMBER_BYTES);
    const first = readMember(scanner, groups);
    if (typeof first !== 'number') sets.push(first);
    else if (!seesRange()) sets.push(scanner.span(first));
    else {
      scanner.at++;
      if (scanner.sees('[:') || scanner.sees('[=')) throw badPattern('ERANGE');
      const last = readMember(scanner, groups);
      if (typeof last !== 'number') throw badPattern('ERANGE');
      if (scanner.ended) throw badPattern('EBRACK');
      if (last < first) throw badPattern('ERANGE');
      if (first !== last) scanner.note('UNPORT');
      sets.push(scanner.span(first, last));
    }
  }
  return negated ? scanner.allBut(union(sets)) : union(sets);
}

/** A character, which may be one end of a range, or a class, which may not. */
function readMember(scanner: Scanner, groups: number): number | CharSet {
  if (scanner.ended) throw badPattern('EBRACK');
  if (scanner.take('[.')) return namedCharacter(scanner, readName(scanner, '.]'));
  if (scanner.take('[=')) {
    scanner.note('LOCALE');
    return scanner.span(namedCharacter(scanner, readName(scanner, '=]')));
  }
  if (scanner.take('[:')) return readClass(scanner);
  const character = scanner.next();
  if (character === '[' && scanner.ended) throw badPattern('EBRACK');
  if (character === '\\') scanner.note('BBS');
  if (character !== '\\' || scanner.flavour !== 'advanced') return character.charCodeAt(0);
  scanner.note('NONPOSIX');
  if (readBackReference(scanner, groups) !== undefined) throw badPattern('EESCAPE');
  return shorthandClass(scanner, scanner.peek()) ?? readEscapedCharacter(scanner);
}

function readName(scanner: Scanner, terminator: string): string {
  const start = scanner.at;
  const end = scanner.text.indexOf(terminator, start);
  scanner.at = end + terminator.length;
  if (end < 0 || scanner.ended) throw badPattern('EBRACK');
  return scanner.text.slice(start, end);
}

function readClass(scanner: Scanner): CharSet {
  const name = readName(scanner, ':]');
  // Without case, tclsh lets both of these match digits as well.
  const widened = scanner.options & Option.NoCase && (name === 'upper' || name === 'lower');
  const set = namedClass(widened ? 'alnum' : name);
  if (set === undefined) throw badPattern('ECTYPE');
  scanner.note('LOCALE');
  return set;
}

function namedCharacter(scanner: Scanner, name: string): number {
  if (name.length === 1) return name.charCodeAt(0);
  scanner.note('LOCALE');
  for (const [first, names] of CHARACTER_NAMES) {
    const offset = names.split(' ').findIndex((synonyms) => synonyms.split('/').includes(name));
    if (offset >= 0) return first + offset;
  }
  throw badPattern('ECOLLATE');
}
