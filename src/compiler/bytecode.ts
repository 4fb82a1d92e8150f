/** What the compiler makes. It belongs to no interpreter. */

import type { Outcome } from '../runtime/completion.ts';
import type { Frame } from '../runtime/frame.ts';
import type { Interpreter, Location } from '../runtime/interpreter.ts';
import type { Namespace } from '../runtime/namespace.ts';
import { compacted, hasWideCharacter } from '../runtime/values/bytes.ts';
import type { Origin } from '../runtime/values/text.ts';
import type { Value } from '../runtime/values/value.ts';
import type { Variable } from '../runtime/variables/variable.ts';

/** An inlined command that needs the interpreter. It takes up to two values from the stack. */
export type Service = (interp: Interpreter, frame: Frame, first: Value, second: Value) => Outcome;

/** Finds what `upvar` or one of its kin links to, from up to two values on the stack. It runs no script. */
export interface Finder {
  /** The proc runs in `namespace`, called from `parent`. If it has no frame of its `own`, there may be no answer. */
  find(namespace: Namespace, parent: Frame, first: Value, second: Value, own?: Frame): Variable | undefined;
}

/** A place in the bytecode, which may be jumped to before it is known. */
export class Label {
  pc = -1;
  /** The stack depth on arrival. */
  depth = -1;
  /** The operands that wait for `pc`. */
  readonly uses: number[] = [];
}

export interface Slot {
  readonly name: string;
  /** Whether it is a local of the proc. Other slots are bound by name when first used. */
  readonly local: boolean;
  /** Whether `upvar` or its like is expected to make it a link. */
  linked: boolean;
  /** Whether a `link` instruction does so. */
  hasLink: boolean;
  /** For one that is bound by name: the proc layout, table of locals or namespace that it was last looked up in, and what it meant there. */
  seenIn: object | undefined;
  epoch: number;
  meaning: Variable | number;
}

/** Where completions raised by a range of instructions go. Inner ranges come first. */
export interface Handler {
  readonly start: number;
  readonly end: number;
  /** For `catch` and `try`: the place that gets any completion, pushed on the stack. */
  readonly onAny?: Label;
  readonly onBreak?: Label;
  readonly onContinue?: Label;
}

/**
 * A body that tclsh would have run as a script of its own. It is inlined here all the same, but a stack
 * trace still has to show the step from it to the command around it.
 */
export interface Boundary {
  /** Such as `"foreach" body`; a clause in parentheses is shown with no line number. */
  readonly note: string | undefined;
  readonly start: number;
}

/** The instructions of one command, and where it was written. */
export interface Span {
  readonly startPc: number;
  endPc: number;
  readonly start: number;
  readonly end: number;
  readonly parent: Span | undefined;
  /** What lies between this command and its parent. */
  readonly boundary: Boundary | undefined;
  /** Whether it is written inside braces, where its text has had continued lines joined. */
  readonly braced: boolean;
  /** Whether its result is left on the stack. */
  readonly wanted: boolean;
  /** The built-ins that were inlined into it, not counting its children's. */
  inlined: string[] | undefined;
  remark: Remark | undefined;
  /** Worked out when first asked for. */
  location: Location | undefined;
}

/** What a stack trace says ahead of a command, when one of these instructions has failed. */
export interface Remark {
  readonly startPc: number;
  readonly endPc: number;
  /** A line such as `(setting foreach loop variable "x")`. If empty, the trace only counts as begun. */
  readonly text: string;
  readonly next: Remark | undefined;
}

export class Source {
  private lineStarts: number[] | undefined = undefined;
  private isWide: boolean | undefined = undefined;

  constructor(
    readonly text: string,
    readonly origin: Origin | undefined,
  ) {}

  /** A piece of this text, fit to be a value. One dash in a comment must not slow down every string. */
  piece(text: string): string {
    this.isWide ??= hasWideCharacter(this.text);
    return this.isWide ? compacted(text) : text;
  }

  /** Counted from 1 at the start of this text. */
  lineAt(offset: number): number {
    if (this.lineStarts === undefined) {
      this.lineStarts = [0];
      for (let at = this.text.indexOf('\n'); at >= 0; at = this.text.indexOf('\n', at + 1))
        this.lineStarts.push(at + 1);
    }
    return countUpTo(this.lineStarts, (start) => start <= offset);
  }

  /** The line in the file, if the origin is known. */
  fileLineAt(offset: number): number {
    return this.origin?.lineAt?.(offset) ?? this.lineAt(offset) + (this.origin?.line ?? 1) - 1;
  }
}

export interface Bytecode {
  readonly source: Source;
  readonly ops: readonly number[];
  /** The stack depth before each instruction, by pc. */
  readonly depths: readonly number[];
  readonly maxDepth: number;
  readonly constants: readonly unknown[];
  readonly slots: readonly Slot[];
  /** The command name of each `invoke`. */
  readonly sites: readonly string[];
  readonly handlers: readonly Handler[];
  /** In order of their first instruction, so a parent comes before its children. */
  readonly spans: readonly Span[];
  /** Every built-in that was inlined. */
  readonly inlined: readonly string[];
  /** Those that were not, because their names meant something else. */
  readonly shadowed: ReadonlySet<string> | undefined;
  /** Where the source goes on, if this is only a part of a script. See `parts.ts`. */
  readonly restAt: number | undefined;
}

/** The innermost command that the instruction at `pc` is part of. */
export function spanAt({ spans }: Bytecode, pc: number): Span | undefined {
  let span: Span | undefined = spans[countUpTo(spans, ({ startPc }) => startPc <= pc) - 1];
  while (span !== undefined && span.endPc <= pc) span = span.parent;
  return span;
}

/** How many of the first items pass a test that the rest all fail. */
function countUpTo<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}
