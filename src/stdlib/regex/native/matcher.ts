/**
 * Matching by the JavaScript engine, for the patterns where that provably gives Tcl's answer.
 *
 * Backtracking can take time that grows as a power of the subject's length. Where that power is above one,
 * the engine gets only subjects short enough for the worst case to stay below a constant.
 */

import { spend } from '../../../runtime/meter.ts';
import { beginsLine } from '../automaton/subject.ts';
import { UNITS, type CharSet } from '../syntax/char-set.ts';
import type { OpenEnd } from '../syntax/open-end.ts';
import { leadingRunOf, needsOneAttempt, Trait, VARIABLE, type Node } from '../syntax/tree.ts';
import { flatRetries } from './flat.ts';
import { setSource, sourceOf } from './source.ts';
import { Paths } from './unambiguous.ts';

const MAX_SIZE = 1000;
const WORST_CASE_STEPS = 500_000;

/** The engine cannot be interrupted, so even a linear search must not be too long. */
const MAX_LINEAR_LENGTH = 1 << 26;

export function nativeMatcherFor(root: Node, openEnd: OpenEnd | undefined): NativeMatcher | undefined {
  const degrees = degreesOf(root);
  if (degrees === undefined) return undefined;
  if (openEnd === undefined) return new NativeMatcher(root, degrees, undefined);
  // The engine would settle on the head's first match anyway, so the head needs no proof but that of its time.
  const own = degrees.search > 1 ? degreesOf(openEnd.head) : undefined;
  return new NativeMatcher(openEnd.head, own && own.search < degrees.search ? own : degrees, openEnd.groups);
}

/** The powers of the subject's length that a search may take, and an attempt at a known start. */
interface Degrees {
  readonly search: number;
  readonly attempt: number;
}

/** `undefined` unless the engine agrees with Tcl. */
function degreesOf(root: Node): Degrees | undefined {
  if (root.size > MAX_SIZE || root.traits & Trait.BackReferences) return undefined;
  const lookahead = lookaheadDegree(root);
  if (lookahead === Infinity) return undefined;
  const paths = new Paths(root);
  const unambiguous = paths.agreeWithTcl();
  const retries = unambiguous ? 0 : flatRetries(root);
  if (retries === undefined) return undefined;
  const attempt = 1 + retries + lookahead;
  const restarts = !needsOneAttempt(root) && (!unambiguous || paths.rereads());
  return { search: attempt + +restarts, attempt };
}

/** The power of the subject's length that lookaheads add to the time. */
function lookaheadDegree(node: Node): number {
  if ((node.traits & Trait.Lookaheads) === 0) return 0;
  if ('items' in node) return node.items.reduce((most, item) => Math.max(most, lookaheadDegree(item)), 0);
  if (!('body' in node)) return 0;
  if (node.kind !== 'lookahead') return lookaheadDegree(node.body);
  const retries = new Paths(node.body).agreeWithTcl() ? 0 : (flatRetries(node.body) ?? Infinity);
  return retries + (node.body.width === VARIABLE ? 1 : 0) + lookaheadDegree(node.body);
}

/** The greatest length `n` for which the ways to choose `degree` rising positions stay within the worst case. */
function reach(degree: number): number {
  if (degree === 1) return MAX_LINEAR_LENGTH;
  let orders = 1;
  for (let count = 2; count <= degree; count++) orders *= count;
  return orders === Infinity ? -1 : Math.floor((WORST_CASE_STEPS * orders) ** (1 / degree)) - degree;
}

function extendToEnd(match: RegExpExecArray, groups: readonly number[]): void {
  const { input, indices } = match;
  const end = match.index + match[0].length;
  for (let at = 0; at < groups.length; at++) {
    const group = groups[at];
    match[group] = input.slice(end - match[group].length);
    if (indices !== undefined) (indices[group] as [number, number])[1] = input.length;
  }
}

const enum Variant {
  MidLine = 1,
  Sticky = 2,
  Indices = 4,
}

export class NativeMatcher {
  /** The most characters that a search may have before it, and that an attempt at a known start may. */
  readonly searchReach: number;
  readonly attemptReach: number;
  /** What to add to the positions in the last result. */
  shift = 0;
  private readonly variants = new Array<RegExp | undefined>(8).fill(undefined);
  /** An attempt inside a run that the pattern begins with is no use, since one at its start has failed. */
  private readonly skippedRun: CharSet | undefined;
  private readonly looksBack: boolean;
  private readonly baseVariant: number;

  constructor(
    private readonly root: Node,
    private readonly degrees: Degrees,
    /** See `OpenEnd`. */
    private readonly openGroups: readonly number[] | undefined,
  ) {
    this.searchReach = reach(degrees.search);
    this.attemptReach = reach(degrees.attempt);
    const run = degrees.search > degrees.attempt ? leadingRunOf(root) : undefined;
    // Only the runs of a set such as `[^,]` tend to be long enough to pay for the test.
    this.skippedRun = run?.at(-1) === UNITS ? run : undefined;
    this.looksBack = this.skippedRun !== undefined || (root.traits & Trait.LooksBack) !== 0;
    this.baseVariant = needsOneAttempt(root) ? Variant.Sticky : 0;
  }

  test(text: string, from: number): boolean {
    const regexp = this.prepare(text, from, from, 0);
    const found = regexp.test(this.shift === 0 ? text : text.slice(from));
    this.account(found ? regexp.lastIndex + this.shift - from : 0, text.length - from);
    return found;
  }

  /** Searches from `from`; or, given the `start` of the match, tries only there. */
  exec(text: string, from: number, start: number, indices: boolean): RegExpExecArray | null {
    const variant = (start < 0 ? 0 : Variant.Sticky) | (indices ? Variant.Indices : 0);
    const regexp = this.prepare(text, from, start < 0 ? from : start, variant);
    const match = regexp.exec(this.shift === 0 ? text : text.slice(from));
    this.account(match === null ? 0 : regexp.lastIndex + this.shift - from, text.length - from);
    if (match !== null && this.openGroups !== undefined) extendToEnd(match, this.openGroups);
    return match;
  }

  private prepare(text: string, from: number, at: number, variant: number): RegExp {
    this.shift = this.looksBack ? from : 0;
    variant |= this.baseVariant;
    if (!beginsLine(text, this.shift)) variant |= Variant.MidLine;
    const regexp = this.variants[variant] ?? this.compile(variant);
    regexp.lastIndex = at - this.shift;
    return regexp;
  }

  private compile(variant: number): RegExp {
    const flags = (variant & Variant.Sticky ? 'y' : 'g') + (variant & Variant.Indices ? 'd' : '');
    const guard = this.skippedRun ? `(?<!${setSource(this.skippedRun)})` : '';
    const source = guard + sourceOf(this.root, (variant & Variant.MidLine) !== 0);
    spend(source.length);
    return (this.variants[variant] = new RegExp(source, flags));
  }

  /** The engine does not say how much work it did, so this guesses from what it matched and could have read. */
  private account(matched: number, available: number): void {
    spend(this.degrees.search > 1 && available <= this.searchReach ? 32 * available : matched || available);
  }
}
