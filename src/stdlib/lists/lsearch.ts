/** `lsearch`. */

import type { Definition, Positional } from '../../runtime/commands/command.ts';
import { command, readOptions } from '../../runtime/commands/define.ts';
import { choose } from '../../runtime/commands/usage.ts';
import { tclError, type Completion } from '../../runtime/completion.ts';
import { compileGlob, hasWildcards } from '../../runtime/glob.ts';
import { reserveList, spend } from '../../runtime/meter.ts';
import { indexOfText, spellsKey } from '../../runtime/values/list-search.ts';
import { listOf, toList, type TclList } from '../../runtime/values/list.ts';
import { toIndex } from '../../runtime/values/position.ts';
import { toRows } from '../../runtime/values/rows.ts';
import { toKey, toText, type Key, type Value } from '../../runtime/values/value.ts';
import { wordsAfter, wordsOf } from '../../runtime/values/words.ts';
import { compileRegex } from '../regex/cache.ts';
import { collationFor, type CollationOption } from './collation.ts';
import { keyAlong, missingValue, parseKeyPath, resolve, WHOLE_ELEMENT, type KeyPath } from './key-path.ts';

const OPTIONS = [
  '-all',
  '-ascii',
  '-bisect',
  '-decreasing',
  '-dictionary',
  '-exact',
  '-glob',
  '-increasing',
  '-index',
  '-inline',
  '-integer',
  '-nocase',
  '-not',
  '-real',
  '-regexp',
  '-sorted',
  '-start',
  '-subindices',
] as const;

class Search {
  private mode: '-exact' | '-glob' | '-regexp' | '-sorted' = '-glob';
  private contents: CollationOption = '-ascii';
  private direction = 1;
  private path = WHOLE_ELEMENT;
  private start: Value | undefined = undefined;
  private all = false;
  private bisect = false;
  private inline = false;
  private negated = false;
  private nocase = false;
  private subindices = false;

  /** Reads all the arguments but the last two. */
  constructor(args: readonly Value[]) {
    const end = args.length - 2;
    for (let at = 0; at < end;) {
      const option = choose(args[at++], OPTIONS);
      if (option === '-index') {
        if (at === end) throw missingValue(option, 'list index');
        this.path = parseKeyPath(args[at++]);
      } else if (option === '-start') {
        if (at === end) throw tclError('missing starting index', 'TCL', 'ARGUMENT', 'MISSING');
        this.start = args[at++];
      } else this.setFlag(option);
    }
    if (this.subindices && this.path.length === 0)
      throw badMix('-subindices cannot be used without -index option');
    if (this.bisect && (this.all || this.negated))
      throw badMix('-bisect is not compatible with -all or -not');
  }

  private setFlag(option: Exclude<(typeof OPTIONS)[number], '-index' | '-start'>): void {
    switch (option) {
      case '-all':
        this.all = true;
        break;
      case '-bisect':
        this.bisect = true;
        this.mode = '-sorted';
        break;
      case '-decreasing':
      case '-increasing':
        this.direction = option === '-increasing' ? 1 : -1;
        break;
      case '-inline':
        this.inline = true;
        break;
      case '-nocase':
        this.nocase = true;
        break;
      case '-not':
        this.negated = true;
        break;
      case '-subindices':
        this.subindices = true;
        break;
      case '-exact':
      case '-glob':
      case '-regexp':
      case '-sorted':
        this.mode = option;
        break;
      default:
        this.contents = option;
    }
  }

  run(value: Value, pattern: Value): Value {
    // A bad regular expression is an error even with nothing to search.
    if (this.mode === '-regexp' && this.start !== undefined) this.matcher(pattern);
    const list = this.path.length > 0 ? toRows(value) : toList(value);
    const from = this.start === undefined ? 0 : Math.max(toIndex(this.start, list.length - 1), 0);
    if (this.start !== undefined && from >= list.length) return this.all || this.inline ? '' : -1;
    if (this.mode === '-sorted' && !this.all && !this.negated) {
      return this.report(list, this.halve(list, from, pattern));
    }
    if (from === 0 && this.path.length === 0 && this.isPlain(pattern)) {
      if (!this.all && !this.negated) return this.report(list, indexOfText(list, pattern));
      if (this.all && this.negated && this.inline) return allBut(list, pattern);
    }
    if (this.path.length === 1 && !this.all && !this.negated && this.isPlain(pattern))
      return this.report(list, indexOfRow(list, from, this.path, toKey(pattern)));
    const matches = this.matcher(pattern);
    const { path, negated, all, inline, subindices } = this;
    const { items, start, length } = list;
    const found = wordsOf();
    for (let at = from; at < length; at++) {
      const key = keyAlong(items[start + at], path);
      spend(typeof key === 'string' ? key.length + 1 : 8);
      if (matches(key) === negated) continue;
      if (!all) return this.report(list, at);
      const result = !inline ? this.report(list, at) : subindices ? key : items[start + at];
      found.push(result);
    }
    return all ? listOf(found) : this.report(list, -1);
  }

  /** Whether a match is simply the same string. */
  private isPlain(pattern: Value): boolean {
    const { mode } = this;
    if (this.nocase || mode === '-regexp') return false;
    return mode === '-glob'
      ? typeof pattern === 'number' || !hasWildcards(toText(pattern))
      : this.contents === '-ascii';
  }

  private matcher(pattern: Value): (key: Value) => boolean {
    const { mode, nocase } = this;
    if (mode === '-regexp') {
      const regex = compileRegex(pattern, nocase);
      return (key) => regex.test(toText(key));
    }
    const text = toText(pattern);
    if (this.isPlain(pattern)) {
      const wanted = toKey(pattern);
      return (key) => spellsKey(key, wanted);
    }
    if (mode === '-glob') {
      const matches = compileGlob(text, nocase);
      return (key) => matches(toText(key));
    }
    const collation = collationFor(this.contents, nocase);
    const wanted = collation.keyOf(pattern);
    // Folding case keeps the length.
    if (this.contents === '-ascii')
      return (key) => toText(key).length === text.length && collation.keyOf(key) === wanted;
    if (this.contents === '-integer')
      return (key) => (typeof key === 'number' ? key : collation.keyOf(key)) === wanted;
    return (key) => collation.compare(wanted, collation.keyOf(key)) === 0;
  }

  /** The first match in a sorted list; or with `-bisect` the last element that does not come after the pattern. */
  private halve(list: TclList, from: number, pattern: Value): number {
    const collation = collationFor(this.contents, this.nocase);
    const wanted = collation.keyOf(pattern);
    let below = from - 1;
    let found = -1;
    for (let above = list.length; below + 1 < above;) {
      const middle = (below + above) >> 1;
      const order =
        this.direction * collation.compare(wanted, collation.keyOf(keyAlong(list.at(middle), this.path)));
      if (order === 0) found = middle;
      if (order > 0 || (order === 0 && this.bisect)) below = middle;
      else above = middle;
    }
    return this.bisect && found < 0 ? below : found;
  }

  private report(list: TclList, at: number): Value {
    if (this.inline) return at < 0 ? '' : list.at(at);
    // tclsh counts an `end` in the path from the length of the outer list.
    return this.subindices ? listOf([at, ...this.path.map((step) => resolve(step, list.length))]) : at;
  }
}

/** `-index` is how scripts look up a record. */
function indexOfRow({ items, start }: TclList, from: number, path: KeyPath, key: Key): number {
  for (let at = start + from; at < items.length; at++) {
    if (spellsKey(keyAlong(items[at], path), key)) return at - start;
    if (at % 64 === 0) spend(64);
  }
  return -1;
}

/** `-all -inline -not` is how scripts remove an element. */
function allBut({ items, start }: TclList, unwanted: Value): Value {
  const key = toKey(unwanted);
  const others = wordsAfter(items, start);
  reserveList(others.length);
  let count = 0;
  for (let at = 0; at < others.length; at++) {
    if (spellsKey(others[at], key)) continue;
    if (count < at) others[count] = others[at];
    count++;
  }
  while (others.length > count) others.pop();
  return listOf(others);
}

function badMix(message: string): Completion {
  return tclError(message, 'TCL', 'OPERATION', 'LSEARCH', 'BAD_OPTION_MIX');
}

export const lsearch: Definition = {
  ...command('?-option value ...? list pattern', (args) =>
    new Search(args).run(args[args.length - 2], args[args.length - 1]),
  ),
  plan(literals) {
    const options = readOptions(literals, 2, (args) => new Search(args));
    if (options === undefined) return undefined;
    const apply: Positional = function lsearch(list, pattern) {
      return options.run(list, pattern);
    };
    return { from: literals.length - 2, to: literals.length, apply };
  },
};
