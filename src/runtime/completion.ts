/**
 * How a command ends.
 *
 * A command that succeeds returns its value. One that ends any other way (an error, `break`,
 * `continue`, `return`) gives a `Completion`. It may return it or throw it, with the same meaning:
 * throwing is handier deep inside a built-in, returning is far cheaper. A completion is not a
 * JavaScript `Error`, so making one captures no JavaScript stack.
 */

import { toText, type Value } from './values/value.ts';

export const enum Code {
  Ok = 0,
  Error = 1,
  Return = 2,
  Break = 3,
  Continue = 4,
}

/** One Tcl call that an error has passed through. */
export interface CallSite {
  /** As `errorInfo` names it, such as `procedure "main"`. */
  readonly within: string | undefined;
  readonly command: string;
  readonly file: string | undefined;
  readonly line: number;
}

export class Completion {
  /** For `Code.Return`: how many procs it leaves, and the code that it then turns into. */
  level = 0;
  finalCode: number = Code.Ok;
  /** The options given to `return` that have no field here, as keys and values in turn. */
  options: readonly Value[] | undefined = undefined;

  /** A list, or its words. */
  errorCode: Value | readonly Value[] | undefined = undefined;
  /** The stack trace so far; undefined until the first command is added to it. */
  errorInfo: string | undefined = undefined;
  /** The line, within its script, of the last command added to the trace. */
  errorLine = 1;
  errorStack: Value[] | undefined = undefined;
  /** Set when the script supplied `errorInfo`, which then stands for the command that raised the error. */
  logged = false;
  /** The places that the error has passed, innermost first. */
  callSites: CallSite[] | undefined = undefined;
  /** Why no `catch` may stop this error: a limit, a cancellation or `exit`. Only its owner clears it. */
  uncatchable: object | undefined = undefined;
  /** The JavaScript exception behind the error, if a host command threw one. */
  cause: unknown = undefined;

  constructor(
    public code: number,
    public value: Value,
  ) {}

  /** Adds a line such as `(reading increment)` to an error's stack trace. */
  addTrace(line: string): this {
    if (this.code === Code.Error) this.errorInfo = `${this.errorInfo ?? toText(this.value)}\n    ${line}`;
    return this;
  }
}

/** How a command ended. */
export type Result = Value | Completion;

/** A `Result`, or `SUSPENDED` when the command has not ended yet. See `suspension.ts`. */
export type Outcome = Result;

/** An error with its `errorCode`: `tclError('divide by zero', 'ARITH', 'DIVZERO')`. */
export function tclError(message: Value, ...errorCode: Value[]): Completion {
  const error = new Completion(Code.Error, message);
  if (errorCode.length > 0) error.errorCode = errorCode;
  return error;
}

export function tooDeep(): Completion {
  return tclError('too many nested evaluations (infinite loop?)', 'TCL', 'LIMIT', 'STACK');
}

/** The value of a result; anything else is thrown on. */
export function unwrap(result: Result): Value {
  if (result instanceof Completion) throw result;
  return result;
}

export function isError(result: Result): result is Completion {
  return result instanceof Completion && result.code === Code.Error;
}

/** Turns whatever a `catch` clause caught into a completion, so that no JavaScript exception reaches a script. */
export function toCompletion(thrown: unknown): Completion {
  if (thrown instanceof Completion) return thrown;
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  if (message.includes('call stack size') || message.includes('too much recursion')) return tooDeep();
  const error =
    thrown instanceof RangeError
      ? tclError(`value too large: ${message.toLowerCase()}`, 'TCL', 'MEMORY')
      : tclError(`internal error: ${message}`, 'TCL', 'INTERNAL');
  error.cause = thrown;
  return error;
}

/** Runs `action`, and returns what it throws instead. */
export function attempt<Returned>(action: () => Returned): Returned | Completion {
  try {
    return action();
  } catch (thrown) {
    return toCompletion(thrown);
  }
}

/** Runs `action`, and returns `undefined` if it fails. What no script may catch is thrown on. */
export function unlessFailing<Returned>(action: () => Returned): Returned | undefined {
  const outcome = attempt(action);
  if (!(outcome instanceof Completion)) return outcome;
  if (outcome.uncatchable !== undefined) throw outcome;
  return undefined;
}

/** How many of `units` fit in `limit` bytes. tclsh measures what it shortens in UTF-8, with two bytes for NUL. */
export function unitsWithin(limit: number, units: string | readonly string[]): number {
  let count = 0;
  for (let bytes = 0; count < units.length; count++) {
    const code = units[count].charCodeAt(0);
    bytes += code < 0x80 && code > 0 ? 1 : code < 0x800 ? 2 : 3;
    if (bytes > limit) break;
  }
  return count;
}

/** Shortens a name or a command for a stack trace. */
export function ellipsis(text: string, limit: number): string {
  if (3 * text.length <= limit) return text;
  const kept = unitsWithin(limit, text);
  return kept < text.length ? `${text.slice(0, kept)}...` : text;
}
