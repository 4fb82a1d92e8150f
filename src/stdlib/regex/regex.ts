/** A compiled pattern, which gives each search to the JavaScript engine where it may and to the automata otherwise. */

import { AutomatonMatcher } from './automaton/matcher.ts';
import { nativeMatcherFor, type NativeMatcher } from './native/matcher.ts';
import { openEndOf, type OpenEnd } from './syntax/open-end.ts';
import { parsePattern, type Pattern } from './syntax/parser.ts';
import { isAnchored, Trait } from './syntax/tree.ts';

/** The text of a match and of each group, `undefined` for a group that took no part. */
export type Captures = readonly (string | undefined)[];

export class Regex {
  /** The bounds of the match that was found last, by any method but `test`. */
  start = 0;
  end = 0;
  readonly pattern: Pattern;
  private readonly openEnd: OpenEnd | undefined;
  private native: NativeMatcher | undefined;
  private matcher: AutomatonMatcher | undefined = undefined;

  /** `options` is a sum of `Option`s. */
  constructor(
    source: string,
    readonly options: number,
  ) {
    this.pattern = parsePattern(source, options);
    this.openEnd = openEndOf(this.pattern.root);
    this.native = nativeMatcherFor(this.pattern.root, this.openEnd);
  }

  test(text: string, from = 0): boolean {
    const { native } = this;
    if (native !== undefined && text.length - from <= native.searchReach) {
      try {
        return native.test(text, from);
      } catch (thrown) {
        this.abandonNative(thrown);
      }
    }
    return this.automaton.test(text, from);
  }

  /** Finds only the bounds of a match. */
  find(text: string, from: number): boolean {
    if (this.native !== undefined && text.length - from <= this.native.searchReach)
      return this.capture(text, from) !== undefined;
    const { automaton } = this;
    if (!automaton.find(text, from)) return false;
    this.start = automaton.start;
    this.end = automaton.end;
    return true;
  }

  capture(text: string, from: number): Captures | undefined {
    const match = this.execNative(text, from, false);
    if (match !== undefined) return match ?? undefined;
    const offsets = this.locate(text, from);
    if (offsets === undefined) return undefined;
    const captures: (string | undefined)[] = [];
    for (let at = 0; at < offsets.length; at += 2)
      captures.push(offsets[at] < 0 ? undefined : text.slice(offsets[at], offsets[at + 1]));
    return captures;
  }

  /** The start and end of the match and of each group, -1 for a group that took no part. */
  exec(text: string, from = 0): number[] | undefined {
    if (this.pattern.groupCount === 0) return this.find(text, from) ? [this.start, this.end] : undefined;
    const match = this.execNative(text, from, true);
    if (match === undefined) return this.locate(text, from);
    if (match === null) return undefined;
    const shift = this.start - match.index;
    const offsets: number[] = [];
    for (const span of match.indices as ([number, number] | undefined)[]) {
      if (span === undefined) offsets.push(-1, -1);
      else offsets.push(span[0] + shift, span[1] + shift);
    }
    return offsets;
  }

  /** Whether a search tends to read only the start of a text, and `isDecidedWithin` can tell. */
  get staysNearStart(): boolean {
    const { root } = this.pattern;
    const looksFar =
      this.openEnd !== undefined || (root.traits & (Trait.BackReferences | Trait.Lookaheads)) !== 0;
    return !looksFar && isAnchored(root);
  }

  /** Whether a search would end the same way, whatever followed the text. */
  isDecidedWithin(text: string, from: number): boolean {
    return this.automaton.isDecidedWithin(text, from);
  }

  private get automaton(): AutomatonMatcher {
    return (this.matcher ??= new AutomatonMatcher(this.pattern, this.openEnd));
  }

  private locate(text: string, from: number): number[] | undefined {
    const offsets = this.automaton.locate(text, from);
    this.start = this.automaton.start;
    this.end = this.automaton.end;
    return offsets;
  }

  /** `null` if there is no match, and `undefined` if the automata must decide. */
  private execNative(text: string, from: number, indices: boolean): RegExpExecArray | null | undefined {
    const { native } = this;
    if (native === undefined || text.length - from > native.attemptReach) return undefined;
    let start = -1;
    if (text.length - from > native.searchReach) {
      if (!this.automaton.find(text, from)) return null;
      start = this.automaton.start;
    }
    try {
      const match = native.exec(text, from, start, indices);
      if (match === null) return null;
      this.start = match.index + native.shift;
      this.end = this.start + match[0].length;
      return match;
    } catch (thrown) {
      this.abandonNative(thrown);
      return undefined;
    }
  }

  /** The engine gives up when a pattern or its backtracking stack grows too large. */
  private abandonNative(thrown: unknown): void {
    if (!(thrown instanceof Error)) throw thrown;
    this.native = undefined;
  }
}
