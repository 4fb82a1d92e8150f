/** Compiled patterns, kept on the values that spell them and in a bounded cache that all interpreters share. */

import { toText, type Value } from '../../runtime/values/value.ts';
import { Regex } from './regex.ts';

/** How much a generation may hold, where a pattern counts for its size and length plus `ENTRY_WEIGHT`. */
const CAPACITY = 50_000;
const ENTRY_WEIGHT = 200;

// When the young generation is full the old one is dropped. Whatever is used moves to the young one.
let young = new Map<string, Regex[]>();
let old = new Map<string, Regex[]>();
let weight = 0;

/** `options` is a sum of `Option`s. */
export function regexOf(pattern: Value, options: number): Regex {
  if (typeof pattern !== 'object') return lookUp(toText(pattern), options);
  if (pattern.form instanceof Regex && pattern.form.options === options) return pattern.form;
  return (pattern.form = lookUp(pattern.toString(), options));
}

function lookUp(source: string, options: number): Regex {
  return (
    young.get(source)?.[options] ?? admit(source, old.get(source)?.[options] ?? new Regex(source, options))
  );
}

function admit(source: string, regex: Regex): Regex {
  if (weight > CAPACITY) {
    old = young;
    young = new Map();
    weight = 0;
  }
  weight += ENTRY_WEIGHT + source.length + regex.pattern.root.size;
  const byOptions = young.get(source) ?? [];
  byOptions[regex.options] = regex;
  young.set(source, byOptions);
  return regex;
}
