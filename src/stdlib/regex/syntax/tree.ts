/** A parsed pattern. Each node knows, from its parts, what it prefers and what it contains. */

import { isEverything, type CharSet } from './char-set.ts';

export const enum Trait {
  None = 0,
  Longest = 1,
  Shortest = 2,
  Preference = 3,
  /** Parts of the node have opposite preferences. */
  Mixed = 4,
  Captures = 8,
  BackReferences = 16,
  Lookaheads = 32,
  /** A constraint depends on the character before it. */
  LooksBack = 64,
  /** A constraint tells word characters from others. */
  Words = 128,
}

/** `start` is `^`, which unlike `textStart` fails where a search begins in the middle of a line. */
export type Constraint =
  | 'textStart'
  | 'start'
  | 'lineStart'
  | 'end'
  | 'lineEnd'
  | 'wordStart'
  | 'wordEnd'
  | 'wordEdge'
  | 'notWordEdge';

export const VARIABLE = -1;

interface Summary {
  /** A sum of `Trait`s. */
  readonly traits: number;
  /** The length of every match, or `VARIABLE`. */
  readonly width: number;
  /** About how many steps its automaton has, with every bound written out. */
  readonly size: number;
}

export type Characters = Summary & { readonly kind: 'characters'; readonly set: CharSet };
export type Assertion = Summary & { readonly kind: 'assertion'; readonly constraint: Constraint };
export type Lookahead = Summary & {
  readonly kind: 'lookahead';
  readonly body: Node;
  readonly wanted: boolean;
};
export type Group = Summary & { readonly kind: 'group'; readonly body: Node; readonly index: number };
export type Sequence = Summary & { readonly kind: 'sequence'; readonly items: readonly Node[] };
export type Choice = Summary & { readonly kind: 'choice'; readonly items: readonly Node[] };
export type BackReference = Summary & { readonly kind: 'backReference'; readonly group: Group };
export type Repeat = Summary & {
  readonly kind: 'repeat';
  readonly body: Node;
  readonly min: number;
  readonly max: number;
};

export type Node = Characters | Assertion | Lookahead | Group | Sequence | Choice | BackReference | Repeat;

/** The traits of one thing followed by another: the first preference wins. */
export function combine(first: number, second: number): number {
  const all = first | second;
  if ((all & Trait.Preference) !== Trait.Preference) return all;
  return (all & ~Trait.Preference) | Trait.Mixed | (first & Trait.Preference);
}

export function prefersShortest(node: Node): boolean {
  return (node.traits & Trait.Shortest) !== 0;
}

export function characters(set: CharSet): Characters {
  return { kind: 'characters', traits: Trait.None, width: 1, size: 1, set };
}

export function assertion(constraint: Constraint): Assertion {
  let traits: number = constraint === 'end' || constraint === 'lineEnd' ? Trait.None : Trait.LooksBack;
  if (constraint.startsWith('word') || constraint === 'notWordEdge') traits |= Trait.Words;
  return { kind: 'assertion', traits, width: 0, size: 1, constraint };
}

export function lookahead(body: Node, wanted: boolean): Lookahead {
  const traits = Trait.Lookaheads | (body.traits & (Trait.LooksBack | Trait.Words));
  return { kind: 'lookahead', traits, width: 0, size: body.size + 1, body, wanted };
}

export function group(body: Node, index: number): Group {
  return {
    kind: 'group',
    traits: body.traits | Trait.Captures,
    width: body.width,
    size: body.size,
    body,
    index,
  };
}

export function backReference(target: Group): BackReference {
  const { width, size } = target;
  return { kind: 'backReference', traits: Trait.BackReferences, width, size, group: target };
}

export function repeat(body: Node, min: number, max: number, preference: number): Repeat {
  const width = body.width === VARIABLE || min !== max ? VARIABLE : min * body.width;
  const size = (body.size + 1) * Math.max(max === Infinity ? min : max, 1);
  const traits = max === 0 ? Trait.None : combine(preference, body.traits);
  return { kind: 'repeat', traits, width, size, body, min, max };
}

export function sequence(items: readonly Node[]): Sequence {
  let traits = 0;
  let width = 0;
  let size = 0;
  for (const item of items) {
    traits = combine(traits, item.traits);
    width = width === VARIABLE || item.width === VARIABLE ? VARIABLE : width + item.width;
    size += item.size;
  }
  return { kind: 'sequence', traits, width, size, items };
}

export function choice(items: readonly Node[]): Choice {
  const traits = items.reduce((sum: number, item) => combine(sum, item.traits), Trait.Longest);
  const width = items.every((item) => item.width === items[0].width) ? items[0].width : VARIABLE;
  return { kind: 'choice', traits, width, size: items.reduce((sum, item) => sum + item.size + 1, 0), items };
}

/** Whether every branch of a pattern begins with a part that passes `test`. */
function opensWith(node: Node, test: (part: Node) => boolean): boolean {
  if (node.kind === 'group') return opensWith(node.body, test);
  if (node.kind === 'sequence') return node.items.length > 0 && opensWith(node.items[0], test);
  return node.kind === 'choice' ? node.items.every((branch) => opensWith(branch, test)) : test(node);
}

function isStart(node: Node): boolean {
  return node.kind === 'assertion' && (node.constraint === 'start' || node.constraint === 'textStart');
}

export function isEnd(node: Node | undefined): boolean {
  return node?.kind === 'assertion' && node.constraint === 'end';
}

/** Whether a match can begin only where the search does. */
export function isAnchored(root: Node): boolean {
  return opensWith(root, isStart);
}

/** The characters of which a part takes any number. */
function runOf(node: Node): CharSet | undefined {
  const isRun = node.kind === 'repeat' && node.max === Infinity;
  return isRun && node.body.kind === 'characters' ? node.body.set : undefined;
}

/** The same for the first part of a pattern. */
export function leadingRunOf(node: Node): CharSet | undefined {
  if (node.kind === 'group') return leadingRunOf(node.body);
  return node.kind === 'sequence' && node.items.length > 0 ? leadingRunOf(node.items[0]) : runOf(node);
}

export function takesAnything(node: Node): boolean {
  return isEverything(runOf(node) ?? []);
}

/** Whether the first match, if there is any, begins where the search does. A leading `.*` would take all before it. */
export function needsOneAttempt(root: Node): boolean {
  if (root.traits & Trait.BackReferences) return isAnchored(root);
  return opensWith(root, (part) => isStart(part) || takesAnything(part));
}
