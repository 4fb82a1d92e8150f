/** Compiled patterns, kept on the values that spell them and in a bounded cache that all interpreters share. */

import { Generations } from '../../runtime/generations.ts';
import { unshared } from '../../runtime/values/text.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { Regex } from './regex.ts';
import { Option } from './syntax/scanner.ts';

/** Each entry has a pattern's compiled forms by their options. */
const cache = new Generations<Regex[]>({
  leastEntries: 250,
  mostEntries: 4000,
  mostSize: 200_000,
  sizeOf: (source, forms) => forms.reduce((size, { pattern }) => size + pattern.root.size, source.length),
});

/** `options` is a sum of `Option`s. */
export function regexOf(pattern: Value, options: number): Regex {
  if (typeof pattern !== 'object') return lookUp(toText(pattern), options);
  if (pattern.form instanceof Regex && pattern.form.options === options) return pattern.form;
  return (pattern.form = lookUp(pattern.toString(), options));
}

/** For the other commands that take a pattern, such as `switch` and `lsearch`. */
export function compileRegex(pattern: Value, nocase: boolean): Pick<Regex, 'test' | 'exec'> {
  return regexOf(pattern, nocase ? Option.NoCase : Option.None);
}

function lookUp(source: string, options: number): Regex {
  const forms = cache.get(source) ?? [];
  if (forms[options] === undefined) {
    const copy = unshared(source);
    forms[options] = new Regex(copy, options);
    cache.add(copy, forms);
  }
  return forms[options];
}
