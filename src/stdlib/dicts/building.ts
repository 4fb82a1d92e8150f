/** The subcommands of `dict` that make a new dictionary. */

import { command, pureVariadic } from '../../runtime/commands/define.ts';
import { choose, wrongArgs } from '../../runtime/commands/usage.ts';
import { attempt, Code, Completion, tclError } from '../../runtime/completion.ts';
import { contextNamed } from '../../runtime/frame.ts';
import { compileGlob, hasWildcards } from '../../runtime/glob.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { spend, spendOn } from '../../runtime/meter.ts';
import { runRoutine, type Routine } from '../../runtime/suspension.ts';
import { dictOf, dictTaking, toDict, type TclDict } from '../../runtime/values/dict.ts';
import { elementsOf } from '../../runtime/values/list.ts';
import { toBoolean } from '../../runtime/values/number.ts';
import { toKey, toText, type Value } from '../../runtime/values/value.ts';

export const dictCreate = pureVariadic('?key value ...?', (args) => {
  if (args.length % 2 !== 0) throw wrongArgs('dict', 'create ?key value ...?');
  return dictTaking(args);
});

export const dictReplace = pureVariadic('dictionary ?key value ...?', (args) => {
  if (args.length % 2 === 0) throw wrongArgs('dict', 'replace dictionary ?key value ...?');
  const dict = toDict(args[0]).variant();
  for (let at = 1; at < args.length; at += 2) dict.set(args[at], args[at + 1]);
  return dict;
});

export const dictRemove = pureVariadic('dictionary ?key ...?', (args) => {
  const dict = toDict(args[0]).variant();
  for (let at = 1; at < args.length; at++) {
    const key = toKey(args[at]);
    spendOn(key);
    dict.delete(key);
  }
  return dict;
});

export const dictMerge = pureVariadic('?dictionary ...?', (args) => {
  if (args.length === 0) return '';
  const first = toDict(args[0]);
  let merged: TclDict | undefined;
  for (let index = 1; index < args.length; index++) {
    const pairs = toDict(args[index]).pairs();
    if (pairs.length === 0) continue;
    merged ??= first.refresh().variant();
    for (let at = 0; at < pairs.length; at += 2) merged.set(pairs[at], pairs[at + 1]);
  }
  return merged ?? args[0];
});

export const dictFilter = command('dictionary filterType ?arg ...?', (args, interp, name) => {
  const [dictionary, filterType, ...rest] = args;
  const type = choose(filterType, ['key', 'script', 'value'], 'filterType');
  if (type !== 'script') return filterByPatterns(dictionary, type === 'key' ? 0 : 1, rest.map(toText));
  if (rest.length !== 2) return wrongArgs(name, 'dictionary script {keyVarName valueVarName} filterScript');
  return runRoutine(filterByScript(interp, dictionary, elementsOf(rest[0]).slice(), rest[1]));
});

function filterByPatterns(dictionary: Value, side: number, patterns: readonly string[]): Value {
  if (side === 0 && patterns.length === 1 && !hasWildcards(patterns[0])) {
    const value = toDict(dictionary).get(patterns[0]);
    return dictOf(value === undefined ? [] : [patterns[0], value]);
  }
  const pairs = toDict(dictionary).pairs();
  const kept = dictOf([]);
  const tests = patterns.map((pattern) => compileGlob(pattern, false));
  for (let at = 0; at < pairs.length; at += 2) {
    const text = toText(pairs[at + side]);
    spend(patterns.length);
    const isMatch = (matches: (text: string) => boolean): boolean => {
      spendOn(text);
      return matches(text);
    };
    if (tests.some(isMatch)) kept.set(pairs[at], pairs[at + 1]);
  }
  return kept;
}

function* filterByScript(interp: Interpreter, dictionary: Value, names: Value[], script: Value): Routine {
  if (names.length !== 2)
    return tclError('must have exactly two variable names', 'TCL', 'SYNTAX', 'dict', 'filter');
  const pairs = toDict(dictionary).pairs();
  const kept = dictOf([]);
  const context = contextNamed('"dict filter" script', pairs);
  for (let at = 0; at < pairs.length; at += 2) {
    for (let side = 0; side < 2; side++) {
      const assigned = attempt(() => interp.setVar(names[side], pairs[at + side]));
      if (assigned instanceof Completion) {
        return assigned.addTrace(`("dict filter" filter script ${side === 0 ? 'key' : 'value'} variable)`);
      }
    }
    const verdict = yield interp.evaluate(script, interp.scope, context);
    if (!(verdict instanceof Completion)) {
      if (toBoolean(verdict)) kept.set(pairs[at], pairs[at + 1]);
    } else if (verdict.code === Code.Break) break;
    else if (verdict.code !== Code.Continue) return verdict;
  }
  return kept;
}
