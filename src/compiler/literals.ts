/** The value that stands for a literal word in bytecode. */

import { TclDouble, formatDouble } from '../runtime/values/double.ts';
import { parseList } from '../runtime/values/list-syntax.ts';
import { parseNumber } from '../runtime/values/number.ts';
import { TclText, type Origin } from '../runtime/values/text.ts';
import { toKey, toText, type Value } from '../runtime/values/value.ts';
import { Source } from './bytecode.ts';
import { intern } from './names.ts';
import type { Word } from './parser.ts';

/** Most literals are never asked where they came from, so the line is worked out on demand. */
class LiteralOrigin implements Origin {
  /** For each continued line, the offset in the literal just after it, and how much shorter the literal is by then. */
  private joins: [number, number][] | undefined = undefined;

  /** The literal's text lies from `offset` to `end`; an empty range says that it has had no lines joined. */
  constructor(
    readonly source: Source,
    readonly offset: number,
    private readonly end = offset,
  ) {}

  get file(): string | undefined {
    return this.source.origin?.file;
  }

  get line(): number {
    return this.source.fileLineAt(this.offset);
  }

  lineAt(offset: number): number {
    const lost = (this.joins ??= this.findJoins()).findLast(([after]) => after <= offset)?.[1] ?? 0;
    return this.source.fileLineAt(this.offset + offset + lost);
  }

  private findJoins(): [number, number][] {
    const joins: [number, number][] = [];
    let lost = 0;
    for (const { 0: escape, index } of this.source.text
      .slice(this.offset, this.end)
      .matchAll(/\\(?:\n[ \t]*|[^])/g)) {
      if (escape[1] !== '\n') continue;
      lost += escape.length - 1;
      joins.push([index + escape.length - lost, lost]);
    }
    return joins;
  }
}

/** The elements of a literal list, such as a lambda, as texts that know where they were written. */
export function locatedElements(list: TclText): Value[] {
  const source = new Source(toText(list), list.origin);
  const starts: number[] = [];
  return parseList(source.text, 'list', starts).map((element, at) => {
    const start = starts[at] + (source.text[starts[at]] === '{' || source.text[starts[at]] === '"' ? 1 : 0);
    return new TclText(toText(element), new LiteralOrigin(source, start));
  });
}

function originOf(source: Source, { start, textStart, textEnd }: Word): Origin {
  if (textStart >= 0) return new LiteralOrigin(source, textStart, textEnd);
  return new LiteralOrigin(source, source.text[start] === '"' ? start + 1 : start, textEnd);
}

/** Anything that may be a list, a script, a pattern, an index or an oddly spelled number. */
const WORTH_CACHING = /[\s$[\\*%]|^[+-]?\.?\d|^end[+-]|^-?Inf$/;

/** A bare string or number where nothing is worth caching, and otherwise an object to keep the form. */
export function literalValue(text: string, source: Source, word?: Word): Value {
  const key = toKey(text);
  if (typeof key === 'number' || text.length < 2) return key;
  if (!WORTH_CACHING.test(text)) return intern(source.piece(text));
  const numeric = text.length < 25 ? parseNumber(text) : undefined;
  if (numeric instanceof TclDouble && formatDouble(numeric.value, 0) === text) {
    numeric.text = text;
    return numeric;
  }
  return new TclText(source.piece(text), source.origin && word && originOf(source, word));
}
