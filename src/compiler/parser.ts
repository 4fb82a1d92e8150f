/** From text to commands and words, by the twelve rules of Tcl's syntax. */

import { attempt, Completion } from '../runtime/completion.ts';
import { Substitution } from '../runtime/interpreter.ts';
import { reserve, spend } from '../runtime/meter.ts';
import { readBackslash } from '../runtime/values/backslash.ts';
import { matchingBrace, parseList } from '../runtime/values/list-syntax.ts';
import { toText } from '../runtime/values/value.ts';

export interface VariablePart {
  readonly kind: 'variable';
  readonly name: string;
  readonly index: readonly Part[] | undefined;
}

interface ScriptPart {
  readonly kind: 'script';
  readonly commands: readonly ParsedCommand[];
}

/** A piece of a word: plain text, or something to substitute. */
export type Part = string | VariablePart | ScriptPart;

export interface Word {
  /** Offsets of the word as written, quotes and all. */
  readonly start: number;
  readonly end: number;
  readonly parts: readonly Part[];
  /** Its value, if nothing in it is substituted at run time. */
  readonly literal: string | undefined;
  /** Where a literal's text begins, if it can be parsed where it stands, as a body or an expression; else -1. */
  readonly textStart: number;
  readonly textEnd: number;
  /** Whether it follows `{*}`. */
  readonly expand: boolean;
}

export interface ParsedCommand {
  readonly start: number;
  readonly end: number;
  readonly words: readonly Word[];
}

export class SyntaxFault {
  /** Where the command that has the fault begins. */
  commandStart = 0;

  constructor(
    readonly message: string,
    /** The opener that is never closed, or the character that should not be there. */
    readonly offset: number,
    /** Whether more text could mend it. */
    readonly incomplete: boolean,
  ) {}
}

export class UnclosedBrace extends SyntaxFault {
  /** `rest` is the text from the brace on. */
  constructor(rest: string, offset: number) {
    const suspect = rest.match(/[ \t-\r]#[^\n]*/g)?.some((comment) => comment.includes('{'));
    super(`missing close-brace${suspect ? ': possible unbalanced brace in comment' : ''}`, offset, true);
  }
}

/** The commands before the first fault still run, so a fault does not discard them. */
export interface ParsedScript {
  readonly commands: readonly ParsedCommand[];
  readonly fault: SyntaxFault | undefined;
}

/** How deeply brackets, array indices and parentheses may nest. */
export const MAX_NESTING = 1000;
export const TOO_NESTED = 'too many nested compilations (infinite loop?)';

/** About what a word takes, parsed and compiled. */
const WORD_BYTES = 100;
const WORDS_ANNOUNCED = 16;

const enum Char {
  Newline = 10,
  Quote = 34,
  Hash = 35,
  Dollar = 36,
  OpenParen = 40,
  CloseParen = 41,
  Colon = 58,
  Semicolon = 59,
  OpenBracket = 91,
  Backslash = 92,
  CloseBracket = 93,
  OpenBrace = 123,
  End = -1,
}

/** What ends a run of parts, beside a particular character. */
const enum Until {
  Space = -2,
  SpaceOrBracket = -3,
}

const enum Role {
  Plain,
  Blank,
  /** Starts or ends a command, a word or a substitution, somewhere. */
  Mark,
}

/** By character code; all later ones are plain. */
const ROLES = new Uint8Array(Char.CloseBracket + 1);
for (const character of ' \t\v\f\r') ROLES[character.charCodeAt(0)] = Role.Blank;
for (const character of '\n;"$)[\\]') ROLES[character.charCodeAt(0)] = Role.Mark;

function endsCommand(code: number, nested: boolean): boolean {
  return (
    code === Char.Newline ||
    code === Char.Semicolon ||
    code === Char.End ||
    (nested && code === Char.CloseBracket)
  );
}

export function isNameCharacter(code: number): boolean {
  return ((code | 32) >= 97 && (code | 32) <= 122) || (code >= 48 && code <= 57) || code === 95;
}

/** A cursor over part of a source text. The expression parser and `subst` use its pieces too. */
export class Parser {
  private nesting = 0;
  /** The commands so far of the outermost bracket, while that is open. */
  private unfinished: ParsedCommand[] = [];

  constructor(
    readonly source: string,
    public at = 0,
    readonly end = source.length,
  ) {}

  peek(ahead = 0): number {
    return this.at + ahead < this.end ? this.source.charCodeAt(this.at + ahead) : Char.End;
  }

  enter(): void {
    if (++this.nesting > MAX_NESTING) throw new SyntaxFault(TOO_NESTED, this.at, false);
  }

  leave(): void {
    this.nesting--;
  }

  /** Stops at the first command that starts at or after `limit`. */
  script(limit = this.end): ParsedScript {
    const commands: ParsedCommand[] = [];
    for (let first; (first = this.skipToCommand()) !== Char.End && this.at < limit;) {
      const start = this.at;
      try {
        this.command(first, false, commands);
      } catch (fault) {
        if (!(fault instanceof SyntaxFault)) throw fault;
        fault.commandStart = start;
        return { commands, fault };
      }
    }
    return { commands, fault: undefined };
  }

  /** The whole text as `subst` sees it. Inside a faulty bracket, the commands that did end still run. */
  substitution(kinds: number): { parts: Part[]; fault: SyntaxFault | undefined } {
    const parts: Part[] = [];
    try {
      return { parts: this.parts(Char.End, kinds, parts), fault: undefined };
    } catch (fault) {
      if (!(fault instanceof SyntaxFault)) throw fault;
      parts.push({ kind: 'script', commands: this.unfinished.filter(({ end }) => end < this.end) });
      return { parts, fault };
    }
  }

  atContinuation(): boolean {
    return this.peek() === Char.Backslash && this.peek(1) === Char.Newline;
  }

  /** Gives the character that it stops at. */
  private skipBlanks(): number {
    const { source, end } = this;
    for (; this.at < end; this.at++) {
      const code = source.charCodeAt(this.at);
      if (code === Char.Backslash && this.peek(1) === Char.Newline) this.at++;
      else if (code > 32 || ROLES[code] !== Role.Blank) return code;
    }
    return Char.End;
  }

  /** Skips separators and comments, and gives the character that it stops at. */
  private skipToCommand(): number {
    const start = this.at;
    for (;;) {
      const code = this.skipBlanks();
      if (code === Char.Newline || code === Char.Semicolon) this.at++;
      else if (code === Char.Hash) this.skipComment();
      else {
        spend(this.at - start);
        return code;
      }
    }
  }

  /** Library code is half comments, and V8 finds a newline much sooner than a loop does. */
  private skipComment(): void {
    const { source, end } = this;
    for (let backslashes = 1; backslashes % 2 === 1;) {
      const newline = source.indexOf('\n', this.at + 1);
      spend(((newline < 0 ? source.length : newline) - this.at) >> 4);
      this.at = newline < 0 || newline >= end ? end : newline;
      for (backslashes = 0; this.at < end && source.charCodeAt(this.at - 1 - backslashes) === Char.Backslash;)
        backslashes++;
    }
  }

  private atWordEnd(nested: boolean): boolean {
    const code = this.peek();
    if (code === Char.Backslash) return this.atContinuation();
    return endsCommand(code, nested) || (code <= 32 && ROLES[code] === Role.Blank);
  }

  /** `first` is the character at the cursor. */
  private command(first: number, nested: boolean, commands: ParsedCommand[]): void {
    const start = this.at;
    const words: Word[] = [];
    for (let opener = first; !endsCommand(opener, nested); opener = this.skipBlanks()) {
      const isPlain =
        opener !== Char.OpenBrace && (opener > Char.CloseBracket || ROLES[opener] === Role.Plain);
      const word = (isPlain ? this.plainWord(nested) : undefined) ?? this.word(nested);
      // A literal list is expanded now, so that its command can be inlined and its bodies keep their lines.
      const elements = word.expand && word.textStart >= 0 ? wordsOfList(this.source, word) : undefined;
      if (elements === undefined) words.push(word);
      else for (const element of elements) words.push(element);
      if (words.length % WORDS_ANNOUNCED === 0) reserve(WORDS_ANNOUNCED * WORD_BYTES);
    }
    reserve((words.length % WORDS_ANNOUNCED) * WORD_BYTES);
    spend(this.at - start);
    if (words.length > 0) commands.push({ start, end: this.at, words });
  }

  /** The commonest kind of word, with nothing to quote or substitute. Moves only if it is one. */
  private plainWord(nested: boolean): Word | undefined {
    const start = this.at;
    const end = this.skipPlain();
    if (!this.atWordEnd(nested)) {
      this.at = start;
      return undefined;
    }
    const literal = this.source.slice(start, end);
    return { start, end, parts: [literal], literal, textStart: start, textEnd: end, expand: false };
  }

  private word(nested: boolean): Word {
    const start = this.at;
    let expand = false;
    if (this.peek() === Char.OpenBrace && this.at + 3 < this.end && this.source.startsWith('{*}', start)) {
      this.at += 3;
      expand = !this.atWordEnd(nested);
      if (!expand) this.at = start;
    }
    const opener = this.peek();
    const margin = opener === Char.OpenBrace || opener === Char.Quote ? 1 : 0;
    const textStart = this.at + margin;
    let parts: Part[];
    if (opener === Char.OpenBrace) parts = [this.braced()];
    else if (opener === Char.Quote) parts = this.quoted();
    else parts = this.bare(opener, nested);
    if (margin === 1 && !this.atWordEnd(nested)) {
      throw new SyntaxFault(
        `extra characters after close-${opener === Char.Quote ? 'quote' : 'brace'}`,
        this.at,
        false,
      );
    }
    const textEnd = this.at - margin;
    const literal = literalOf(parts);
    const inPlace =
      literal !== undefined && (opener === Char.OpenBrace || literal.length === textEnd - textStart);
    return { start, end: this.at, parts, literal, textStart: inPlace ? textStart : -1, textEnd, expand };
  }

  /** Many words are one substitution, and an array made whole is a fifth the size of one that grows. */
  private bare(opener: number, nested: boolean): Part[] {
    let parts: Part[];
    if (opener === Char.OpenBracket) parts = [this.bracketed()];
    else parts = opener === Char.Dollar && this.atVariable() ? [this.variable()] : [];
    if (parts.length > 0 && this.atWordEnd(nested)) return parts;
    return this.parts(nested ? Until.SpaceOrBracket : Until.Space, Substitution.All, parts);
  }

  /** Moves past the characters that have no role, and gives the new offset. */
  private skipPlain(): number {
    const { source, end } = this;
    let { at } = this;
    for (; at < end; at++) {
      const code = source.charCodeAt(at);
      if (code <= Char.CloseBracket && ROLES[code] !== Role.Plain) break;
    }
    return (this.at = at);
  }

  braced(): string {
    const open = this.at;
    const close = matchingBrace(this.source, open, this.end);
    if (close < 0) throw new UnclosedBrace(this.source.slice(open, this.end), open);
    this.at = close + 1;
    return joinContinuedLines(this.source.slice(open + 1, close));
  }

  quoted(): Part[] {
    const open = this.at++;
    const parts = this.parts(Char.Quote, Substitution.All, []);
    if (this.at >= this.end) throw new SyntaxFault('missing "', open, true);
    this.at++;
    return parts;
  }

  /** Adds to `parts` up to the end of the text or `until`, which is a character or an `Until`. */
  private parts(until: number, kinds: number, parts: Part[]): Part[] {
    const { source, end } = this;
    let text = '';
    let copied = this.at;
    while (this.skipPlain() < end) {
      const code = source.charCodeAt(this.at);
      if (until < Char.End ? this.atWordEnd(until === Until.SpaceOrBracket) : code === until) break;
      const isVariable = code === Char.Dollar && (kinds & Substitution.Variables) !== 0 && this.atVariable();
      if (isVariable || (code === Char.OpenBracket && kinds & Substitution.Commands)) {
        text += source.slice(copied, this.at);
        if (text !== '') parts.push(text);
        text = '';
        reserve(WORD_BYTES);
        parts.push(isVariable ? this.variable() : this.bracketed());
        copied = this.at;
      } else if (code === Char.Backslash && kinds & Substitution.Backslashes) {
        const escape = readBackslash(source, this.at, end);
        text += source.slice(copied, this.at) + escape.text;
        copied = this.at = escape.end;
      } else this.at++;
    }
    text += source.slice(copied, this.at);
    if (text !== '') parts.push(text);
    return parts;
  }

  /** Whether the dollar sign at the cursor starts a variable rather than standing for itself. */
  atVariable(): boolean {
    const next = this.peek(1);
    if (next === Char.Colon) return this.peek(2) === Char.Colon;
    return isNameCharacter(next) || next === Char.OpenBrace || next === Char.OpenParen;
  }

  variable(): VariablePart {
    const start = ++this.at;
    if (this.peek() === Char.OpenBrace) {
      const close = this.source.indexOf('}', start);
      if (close < 0 || close >= this.end)
        throw new SyntaxFault('missing close-brace for variable name', start, true);
      this.at = close + 1;
      const name = this.source.slice(start + 1, close);
      const open = name.endsWith(')') ? name.indexOf('(') : -1;
      if (open < 0) return { kind: 'variable', name, index: undefined };
      return { kind: 'variable', name: name.slice(0, open), index: [name.slice(open + 1, -1)] };
    }
    for (;;) {
      if (isNameCharacter(this.peek())) this.at++;
      else if (this.peek() !== Char.Colon || this.peek(1) !== Char.Colon) break;
      else while (this.peek() === Char.Colon) this.at++;
    }
    const name = this.source.slice(start, this.at);
    if (this.peek() !== Char.OpenParen) return { kind: 'variable', name, index: undefined };
    const open = this.at++;
    this.enter();
    const index = this.parts(Char.CloseParen, Substitution.All, []);
    this.leave();
    if (this.at >= this.end) throw new SyntaxFault('missing )', open, true);
    this.at++;
    return { kind: 'variable', name, index };
  }

  bracketed(): ScriptPart {
    const open = this.at++;
    const commands: ParsedCommand[] = [];
    if (this.nesting === 0) this.unfinished = commands;
    this.enter();
    for (;;) {
      const first = this.skipToCommand();
      if (first === Char.End) throw new SyntaxFault('missing close-bracket', open, true);
      if (first === Char.CloseBracket) break;
      this.command(first, true, commands);
    }
    this.leave();
    if (this.nesting === 0) this.unfinished = [];
    this.at++;
    return { kind: 'script', commands };
  }
}

export function isLiteral({ literal }: Word): boolean {
  return literal !== undefined;
}

export function literalOf(parts: readonly Part[]): string | undefined {
  if (parts.length === 0) return '';
  return parts.length === 1 && typeof parts[0] === 'string' ? parts[0] : undefined;
}

/** The one substitution that happens even inside braces. */
export function joinContinuedLines(text: string): string {
  if (!text.includes('\\\n')) return text;
  return text.replace(/\\(?:\n[ \t]*|[^])/g, (sequence) => (sequence[1] === '\n' ? ' ' : sequence));
}

/** The elements of a literal list, as words that know where they stand in the source. */
export function wordsOfList(source: string, list: Word): Word[] | undefined {
  const written = source.slice(list.textStart, list.textEnd);
  const isJoined = written.includes('\\\n');
  // Blanking continued lines, rather than joining them, keeps every offset.
  const text = isJoined ? written.replace(/\\[^]/g, (pair) => (pair === '\\\n' ? '  ' : pair)) : written;
  const starts: number[] = [];
  const elements = attempt(() => parseList(text, 'list', starts));
  const values = isJoined ? attempt(() => parseList(list.literal ?? '')) : elements;
  if (elements instanceof Completion || values instanceof Completion) return undefined;
  return values.map((value, at) => {
    const literal = toText(value);
    const start = list.textStart + starts[at];
    const textStart = source[start] === '{' || source[start] === '"' ? start + 1 : start;
    const textEnd = textStart + toText(elements[at]).length;
    const inPlace = joinContinuedLines(source.slice(textStart, textEnd)) === literal;
    return {
      start,
      end: textEnd,
      parts: [literal],
      literal,
      textStart: inPlace ? textStart : -1,
      textEnd,
      expand: false,
    };
  });
}

export function parseScript(source: string, start = 0, end = source.length): ParsedScript {
  return new Parser(source, start, end).script();
}
