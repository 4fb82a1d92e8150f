/** The value that stands for a literal word in bytecode. */

import { TclDouble, formatDouble, doubleFormat } from '../runtime/values/double.ts';
import { parseNumber } from '../runtime/values/number.ts';
import { TclText, type Origin } from '../runtime/values/text.ts';
import { toKey, type Value } from '../runtime/values/value.ts';
import type { Source } from './bytecode.ts';
import { intern } from './names.ts';

/** Most literals are never asked where they came from, so the line is worked out on demand. */
class LiteralOrigin implements Origin {
  constructor(
    private readonly source: Source,
    private readonly offset: number,
  ) {}

  get file(): string | undefined {
    return this.source.origin?.file;
  }

  get line(): number {
    return this.source.fileLineAt(this.offset);
  }
}

/** Anything that may be a list, a script, a pattern, an index or an oddly spelled number. */
const WORTH_CACHING = /[\s$[\\*%]|^[+-]?\.?\d|^end[+-]/;

/** A bare string or number where nothing is worth caching, and otherwise an object to keep the form. */
export function literalValue(text: string, source: Source, offset: number): Value {
  const key = toKey(text);
  if (typeof key === 'number' || text.length < 2) return key;
  if (!WORTH_CACHING.test(text)) return intern(text);
  const numeric = text.length < 25 ? parseNumber(text) : undefined;
  if (numeric instanceof TclDouble && doubleFormat.precision === 0 && formatDouble(numeric.value) === text) {
    numeric.text = text;
    return numeric;
  }
  return new TclText(text, source.origin && new LiteralOrigin(source, offset));
}
