/** Which words of a well-known command are scripts. Tools ask this about commands that the compiler does not inline. */

import { isInPlace } from './compiler.ts';
import { wordsOfList, type Word } from './parser.ts';

export interface Body {
  /** Such as `proc main`. */
  readonly title: string;
  readonly word: Word;
  /** For a proc, a method or a lambda. */
  readonly parameters: string | undefined;
}

type Finder = (args: readonly Word[], source: string) => readonly (Word | undefined)[];

/** The last argument, when there are from `least` to `most`. */
const last =
  (least: number, most = least): Finder =>
  (args) =>
    args.length >= least && args.length <= most ? [args.at(-1)] : [];
const first: Finder = (args) => [args[0]];
const ofIf: Finder = (args) =>
  args.filter(
    (word, at) =>
      at > 0 && args[at - 1].literal !== 'elseif' && !/^(then|else|elseif)$/.test(word.literal ?? ''),
  );
const ofTry: Finder = (args) => args.filter((_, at) => at % 4 === 0 || args[at - 1].literal === 'finally');

const ofSwitch: Finder = (args, source) => {
  let at = 0;
  while (at < args.length - 2 && args[at].literal?.startsWith('-') && args[at - 1]?.literal !== '--') {
    at += args[at].literal?.endsWith('var') ? 2 : 1;
  }
  const rest = args.slice(at + 1);
  const arms = rest.length === 1 && isInPlace(rest[0]) ? wordsOfList(source, rest[0]) : rest;
  return arms?.filter((word, index) => index % 2 === 1 && word.literal !== '-') ?? [];
};

/** By the first word of the command, or its first two. */
function scriptFinder(name: string): Finder | undefined {
  switch (name) {
    case 'if':
      return ofIf;
    case 'try':
      return ofTry;
    case 'switch':
      return ofSwitch;
    case 'catch':
    case 'time':
      return first;
    case 'for':
      return (args) => [args[0], args[2], args[3]];
    case 'eval':
    case 'destructor':
      return last(1);
    case 'while':
    case 'after':
    case 'oo::define':
    case 'oo::objdefine':
      return last(2);
    case 'uplevel':
      return (args) =>
        args.length === 1 || /^#?\d+$/.test(args[0]?.literal ?? '') ? last(1, 2)(args, '') : [];
    case 'namespace eval':
    case 'oo::class create':
      return last(3);
    case 'foreach':
    case 'lmap':
    case 'dict for':
    case 'dict map':
    case 'dict with':
    case 'dict update':
      return last(3, Infinity);
    default:
      return undefined;
  }
}

/** The parameters and the body, if the command defines or applies something like a proc. */
function procedureIn(name: string, args: readonly Word[], source: string): readonly Word[] | undefined {
  if (name === 'apply')
    return args.length > 0 && isInPlace(args[0]) ? wordsOfList(source, args[0]) : undefined;
  if (/^oo::(obj)?define$/.test(name)) return procedureIn(args[1]?.literal ?? '', args.slice(2), source);
  const count = name === 'proc' || name === 'method' ? 3 : name === 'constructor' ? 2 : -1;
  return args.length === count ? args.slice(-2) : undefined;
}

export function bodiesOf([command, ...args]: readonly Word[], source: string): Body[] {
  const name = command.literal?.replace(/^::/, '') ?? '';
  const titleUpTo = (word: Word): string =>
    source
      .slice(command.start, word.start)
      .split('\n')[0]
      .replace(/[\s{\\]+$/, '');
  const [parameters, body] = procedureIn(name, args, source) ?? [];
  if (body !== undefined) {
    return isInPlace(body)
      ? [{ title: titleUpTo(parameters), word: body, parameters: parameters.literal ?? '' }]
      : [];
  }
  const scripts = (scriptFinder(name) ?? scriptFinder(`${name} ${args[0]?.literal}`))?.(args, source) ?? [];
  return scripts.flatMap((word) =>
    word && isInPlace(word) ? [{ title: titleUpTo(word), word, parameters: undefined }] : [],
  );
}
