/** Parsing and checking the template of `scan`. */

import { tclError, type Completion } from '../../runtime/completion.ts';
import { reserve, reserveList } from '../../runtime/meter.ts';
import { isSpace } from './characters.ts';
import { afterDigits, mixedSpecifiers, positionOutOfRange } from './format-fields.ts';
import { FIELD_BYTES } from './templates.ts';

/** The steps that are not conversions. */
export const SKIP_SPACE = ' ';
export const LITERAL = '=';

export class Step {
  /** Which result it gives, or -1 for none. */
  target = -1;
  /** The most characters to read, or 0 for no limit. */
  width = 0;
  /** Whether an integer may have any size. */
  unbounded = false;
  /** The first and last character of each range of a set, in turn; or the one literal character. */
  codes: number[] = [];
  negated = false;

  constructor(public kind: string) {}
}

export interface ScanTemplate {
  readonly steps: readonly Step[];
  /** How many results there are. */
  readonly count: number;
  /** Whether every result has a conversion, which `%n$` need not give it. */
  readonly complete: boolean;
}

function formatError(message: string, fault: string): Completion {
  return tclError(message, 'TCL', 'FORMAT', fault);
}

/** Faults are reported in the order of the text, so parsing needs the number of `variables`; 0 means any. */
export function parseScan(text: string, variables = 0): ScanTemplate {
  const steps: Step[] = [];
  let positional: boolean | undefined;
  let next = 0;
  let count = variables;
  for (let at = 0; at < text.length;) {
    reserve(FIELD_BYTES);
    const code = text.codePointAt(at) as number;
    if (code !== 37 || text[at + 1] === '%') {
      const step = new Step(code <= 0xffff && isSpace(code) ? SKIP_SPACE : LITERAL);
      step.codes.push(code);
      steps.push(step);
      at += code === 37 || code > 0xffff ? 2 : 1;
      continue;
    }
    const step = new Step('');
    const digitsEnd = afterDigits(text, ++at);
    const suppressed = text[at] === '*';
    if (suppressed) at++;
    else {
      const hasPosition = digitsEnd > at && text[digitsEnd] === '$';
      if ((positional ??= hasPosition) !== hasPosition) throw mixedSpecifiers();
      if (hasPosition) {
        next = Number(text.slice(at, digitsEnd)) - 1;
        if (next < 0 || next >= (variables || 2 ** 31 - 1)) throw positionOutOfRange();
        at = digitsEnd + 1;
      }
      if (variables > 0 && next >= variables) {
        throw formatError('different numbers of variable names and field specifiers', 'FIELDVARMISMATCH');
      }
      step.target = next++;
      count = Math.max(count, next);
    }
    at = parseConversion(step, text, at);
    steps.push(step);
  }
  checkTargets(steps, count, variables > 0);
  return { steps, count, complete: steps.filter(({ target }) => target >= 0).length === count };
}

function checkTargets(steps: readonly Step[], count: number, allNeeded: boolean): void {
  reserveList(count);
  const uses = new Uint32Array(count);
  for (const { target } of steps) if (target >= 0) uses[target]++;
  for (const times of uses) {
    if (times > 1)
      throw formatError('variable is assigned by multiple "%n$" conversion specifiers', 'POLYASSIGNED');
    if (times === 0 && allNeeded) {
      throw formatError('variable is not assigned by any conversion specifiers', 'UNASSIGNED');
    }
  }
}

function parseConversion(step: Step, text: string, start: number): number {
  let at = afterDigits(text, start);
  const hasWidth = at > start;
  step.width = Number(text.slice(start, at));
  step.unbounded = text.startsWith('ll', at);
  const sized = text[at] === 'l' || text[at] === 'L';
  at += step.unbounded ? 2 : sized || text[at] === 'h' ? 1 : 0;
  const kind = (step.kind = text[at++] ?? '\0');
  if (kind === 'c' && hasWidth)
    throw formatError('field width may not be specified in %c conversion', 'BADWIDTH');
  if (sized && 'cns['.includes(kind)) {
    throw formatError(`field size modifier may not be specified in %${kind} conversion`, 'BADSIZE');
  }
  if (kind === 'u' && step.unbounded) throw formatError('unsigned bignum scans are invalid', 'BADUNSIGNED');
  if (!'cns[deEfgGioxXbu'.includes(kind))
    throw formatError(`bad scan conversion character "${kind}"`, 'BADTYPE');
  return kind === '[' ? parseSet(step, text, at) : at;
}

/** A `]` that comes first is a member, and so is a `-` that comes first or last. */
function parseSet(step: Step, text: string, at: number): number {
  step.negated = text[at] === '^';
  if (step.negated) at++;
  const close = text.indexOf(']', at + 1);
  if (close < 0) throw formatError('unmatched [ in format string', 'BRACKET');
  for (; at < close; at++) {
    reserve(16);
    const first = text.charCodeAt(at);
    const isRange = text[at + 1] === '-' && at + 2 < close;
    if (isRange) at += 2;
    const last = text.charCodeAt(at);
    step.codes.push(Math.min(first, last), Math.max(first, last));
    // The end of one range may start the next.
    if (isRange && text[at + 1] === '-' && at + 2 < close) at--;
  }
  return close + 1;
}
