/** A tree in JavaScript's syntax. */

import { isNameCharacter } from '../../../compiler/parser.ts';
import { hexEscape } from '../../../runtime/values/code-units.ts';
import { wordCharacters, type CharSet } from '../syntax/char-set.ts';
import { prefersShortest, Trait, type Constraint, type Node } from '../syntax/tree.ts';

/** With `midLine`, the subject is taken to begin in the middle of a line. */
export function sourceOf(node: Node, midLine: boolean): string {
  const inner = (part: Node): string => sourceOf(part, midLine);
  switch (node.kind) {
    case 'characters':
      return setSource(node.set);
    case 'assertion':
      return constraintSource(node.constraint, midLine);
    case 'lookahead':
      return `(?${node.wanted ? '=' : '!'}${inner(node.body)})`;
    case 'group':
      return `(${inner(node.body)})`;
    case 'sequence':
      return firstLook(node.items) + node.items.map(inner).join('');
    case 'choice':
      return `(?:${node.items.map(inner).join('|')})`;
    case 'repeat': {
      const bounds = `{${node.min},${node.max === Infinity ? '' : node.max}}`;
      return `(?:${inner(node.body)})${bounds}${prefersShortest(node) ? '?' : ''}`;
    }
    case 'backReference':
      return ''; // It is under a bound of `{0}`, or the pattern would not be here.
  }
}

/** A word constraint is slow to test at every position, so what must come after it is looked for first. */
function firstLook([first, second]: readonly Node[]): string {
  const opener = first?.kind === 'assertion' && first.traits & Trait.Words && second && openerOf(second);
  return opener ? `(?=${opener})` : '';
}

/** What matches the first character of each match, where that is easy to tell. */
function openerOf(node: Node): string | undefined {
  if (node.kind === 'characters') return setSource(node.set);
  if (node.kind === 'group' || (node.kind === 'repeat' && node.min > 0)) return openerOf(node.body);
  if (node.kind === 'sequence') return node.items.length > 0 ? openerOf(node.items[0]) : undefined;
  const openers = node.kind === 'choice' ? node.items.map(openerOf) : [undefined];
  return openers.includes(undefined) ? undefined : openers.join('|');
}

/** ASCII punctuation might be syntax. The rest stand for themselves, which V8 reads far sooner. */
function escape(code: number): string {
  const isPlain = code > 0x7f || isNameCharacter(code);
  return isPlain ? String.fromCharCode(code) : hexEscape(code);
}

/** The large sets are shared by many patterns. */
const spelled = new WeakMap<CharSet, string>();

export function setSource(set: CharSet): string {
  if (set.length === 2 && set[1] === set[0] + 1) return escape(set[0]);
  const known = spelled.get(set);
  if (known !== undefined) return known;
  const spans: string[] = [];
  for (let at = 0; at < set.length; at += 2) spans.push(`${escape(set[at])}-${escape(set[at + 1] - 1)}`);
  const source = `[${spans.join('')}]`;
  spelled.set(set, source);
  return source;
}

function constraintSource(constraint: Constraint, midLine: boolean): string {
  if (constraint === 'textStart') return '^';
  if (constraint === 'start') return midLine ? '[]' : '^';
  if (constraint === 'lineStart') return midLine ? '(?<=\\n)' : '(?<![^\\n])';
  if (constraint === 'end') return '$';
  if (constraint === 'lineEnd') return '(?![^\\n])';
  const word = setSource(wordCharacters());
  const between = (before: boolean, after: boolean): string =>
    `(?<${before ? '=' : '!'}${word})(?${after ? '=' : '!'}${word})`;
  if (constraint === 'wordStart') return between(false, true);
  if (constraint === 'wordEnd') return between(true, false);
  const differs = constraint === 'wordEdge';
  return `(?:${between(false, differs)}|${between(true, !differs)})`;
}
