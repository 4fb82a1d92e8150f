/** `scan`. */

import { command } from '../../runtime/commands/define.ts';
import { outputsOf, type Outputs } from '../../runtime/commands/outputs.ts';
import { attempt, Completion } from '../../runtime/completion.ts';
import { reserveInteger, spend } from '../../runtime/meter.ts';
import { TclDouble } from '../../runtime/values/double.ts';
import { listOf } from '../../runtime/values/list.ts';
import { fromBigInt, type Integer } from '../../runtime/values/number.ts';
import { digitValue } from '../../runtime/values/short-numbers.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { wordsOf } from '../../runtime/values/words.ts';
import { internalLength } from '../encodings/unicode.ts';
import { isSpace } from './characters.ts';
import { LITERAL, parseScan, SKIP_SPACE, type ScanTemplate, type Step } from './scan-fields.ts';
import { TemplateCache } from './templates.ts';

const templates = new TemplateCache(parseScan);

const FLOAT = /[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|inf(?:inity)?|nan)/iy;
/** The beginnings of a number that more input could have finished. */
const UNFINISHED_FLOAT = /[+-]?(?:\.|in?|na?)?/iy;

/** One pass over the input. */
class Scanner {
  at = 0;
  /** Whether the input ran out before the template did. */
  private exhausted = false;
  private conversions = 0;
  readonly results: (Value | undefined)[];

  constructor(
    private readonly text: string,
    { steps, count }: ScanTemplate,
  ) {
    this.results = new Array<Value | undefined>(count);
    for (let at = 0; at < steps.length && this.take(steps[at]); at++);
    spend(this.at);
  }

  /** Whether the input ran out before any conversion. */
  get foundNothing(): boolean {
    return this.exhausted && this.conversions === 0;
  }

  private take(step: Step): boolean {
    const { text } = this;
    const { kind } = step;
    if (kind !== LITERAL && kind !== 'c' && kind !== '[' && kind !== 'n') {
      while (this.at < text.length && isSpace(text.charCodeAt(this.at))) this.at++;
      if (kind === SKIP_SPACE) return true;
    }
    this.exhausted = this.at >= text.length && kind !== 'n';
    if (this.exhausted) return false;
    if (kind === LITERAL) return this.character() === step.codes[0];
    const value = this.convert(
      step,
      step.width > 0 ? Math.min(this.at + step.width, text.length) : text.length,
    );
    if (value === undefined) return false;
    if (step.target >= 0) this.results[step.target] = value;
    this.conversions++;
    return true;
  }

  private convert(step: Step, end: number): Value | undefined {
    const { text, at: start } = this;
    switch (step.kind) {
      case 'c':
        return this.character();
      case 'n':
        return internalLength(text.slice(0, start));
      case 's':
        while (this.at < end && !isSpace(text.charCodeAt(this.at))) this.at++;
        return text.slice(start, this.at);
      case '[':
        while (this.at < end && inSet(step, text.charCodeAt(this.at))) this.at++;
        return this.at > start ? text.slice(start, this.at) : undefined;
      case 'd':
      case 'u':
      case 'i':
        return this.integer(step, 10, end);
      case 'o':
        return this.integer(step, 8, end);
      case 'x':
      case 'X':
        return this.integer(step, 16, end);
      case 'b':
        return this.integer(step, 2, end);
      default:
        return this.float(step, end);
    }
  }

  private character(): number {
    const code = this.text.codePointAt(this.at) as number;
    this.at += code > 0xffff ? 2 : 1;
    return code;
  }

  /** A number that breaks off at the end of its field counts as input that ran out. */
  private noNumber(step: Step, stop: number): undefined {
    this.exhausted = stop === (step.width > 0 ? this.at + step.width : this.text.length);
    return undefined;
  }

  private integer(step: Step, radix: number, end: number): Integer | undefined {
    const { text } = this;
    const negative = text[this.at] === '-';
    let start = negative || text[this.at] === '+' ? this.at + 1 : this.at;
    if (text[start] === '0') {
      const mark = text.charCodeAt(start + 1) | 32;
      const marked = mark === 120 ? 16 : mark === 98 ? 2 : 0;
      const allowed = marked === radix || (step.kind === 'i' && marked === 16);
      if (allowed && start + 2 < end && digitValue(text.charCodeAt(start + 2)) < marked) {
        radix = marked;
        start += 2;
      } else if (step.kind === 'i') radix = 8;
    }
    let magnitude = 0;
    let at = start;
    for (; at < end; at++) {
      const digit = digitValue(text.charCodeAt(at));
      if (digit >= radix) break;
      magnitude = magnitude * radix + digit;
    }
    if (at === start) return this.noNumber(step, at);
    this.at = at;
    if (magnitude <= Number.MAX_SAFE_INTEGER && !(negative && step.kind === 'u')) {
      return negative ? 0 - magnitude : magnitude;
    }
    reserveInteger(4 * (at - start));
    const big = BigInt(
      (radix === 16 ? '0x' : radix === 8 ? '0o' : radix === 2 ? '0b' : '') + text.slice(start, at),
    );
    return fromBigInt(step.unbounded ? (negative ? -big : big) : toWord(big, negative, step.kind === 'u'));
  }

  private float(step: Step, end: number): Value | undefined {
    const field = this.text.slice(this.at, end);
    FLOAT.lastIndex = UNFINISHED_FLOAT.lastIndex = 0;
    if (!FLOAT.test(field)) {
      UNFINISHED_FLOAT.test(field);
      return this.noNumber(step, this.at + UNFINISHED_FLOAT.lastIndex);
    }
    const spelling = field.slice(0, FLOAT.lastIndex);
    this.at += spelling.length;
    const double = Number(spelling);
    // Digits alone are read as an integer first, which has no negative zero.
    if (double === double) return new TclDouble(double === 0 && !/[.e]/i.test(spelling) ? 0 : double);
    if (/nan/i.test(spelling)) return step.target < 0 ? '' : undefined;
    return new TclDouble(spelling[0] === '-' ? -Infinity : Infinity);
  }
}

/** What fits in 64 bits wraps around; anything larger is clamped. */
function toWord(magnitude: bigint, negative: boolean, unsigned: boolean): bigint {
  const clamped = magnitude >> 64n === 0n ? magnitude : (1n << 63n) - (negative ? 0n : 1n);
  return (unsigned ? BigInt.asUintN : BigInt.asIntN)(64, negative ? -clamped : clamped);
}

function inSet({ codes, negated }: Step, code: number): boolean {
  if (codes.length > 32) spend(codes.length);
  for (let at = 0; at < codes.length; at += 2)
    if (code >= codes[at] && code <= codes[at + 1]) return !negated;
  return negated;
}

/** This is how scripts get a character's code. */
function asksForCode(text: string, format: Value): boolean {
  return text.length === 1 && toText(format) === '%c';
}

export function scanToList(value: Value, format: Value): Value {
  const text = toText(value);
  if (asksForCode(text, format)) return text.charCodeAt(0);
  const template = templates.get(format);
  const scanner = new Scanner(text, template);
  if (scanner.foundNothing) return '';
  const { results } = scanner;
  // An integer is already a list of itself.
  if (results.length === 1 && typeof results[0] === 'number') return results[0];
  for (let at = 0; at < results.length; at++) results[at] ??= '';
  return listOf(results as Value[]);
}

/** The template, checked against the number of variables. */
function templateFor(format: Value, variables: number): ScanTemplate {
  const template = attempt(() => templates.get(format));
  const fits = !(template instanceof Completion) && template.count === variables && template.complete;
  return fits ? template : parseScan(toText(format), variables);
}

/** `scan` with one variable. */
export function scanOne(value: Value, format: Value): Outputs {
  const text = toText(value);
  if (asksForCode(text, format)) return outputsOf(wordsOf(text.charCodeAt(0)), 1);
  const { results, foundNothing } = new Scanner(text, templateFor(format, 1));
  return results[0] === undefined
    ? outputsOf(wordsOf(), foundNothing ? -1 : 0)
    : outputsOf(wordsOf(results[0]), 1);
}

export const scan = command('string format ?varName ...?', (args, interp) => {
  if (args.length === 2) return scanToList(args[0], args[1]);
  const { results, foundNothing } = new Scanner(toText(args[0]), templateFor(args[1], args.length - 2));
  let assigned = 0;
  let failure: Completion | undefined;
  for (let at = 0; at < results.length; at++) {
    const value = results[at];
    if (value === undefined) continue;
    assigned++;
    try {
      interp.setVar(args[at + 2], value);
    } catch (error) {
      // The other variables are still set.
      if (!(error instanceof Completion) || error.uncatchable !== undefined) throw error;
      failure ??= error;
    }
  }
  return failure ?? (foundNothing ? -1 : assigned);
});
