/** Tcl errors as JavaScript exceptions, and the other way round. */

import { tclError, toCompletion, type Completion } from '../runtime/completion.ts';
import { errorCodeOf, errorInfoOf } from '../runtime/return-options.ts';
import { listOf } from '../runtime/values/list.ts';
import { toText } from '../runtime/values/value.ts';

/** One Tcl call that an error has passed through. */
export interface TclStackFrame {
  /** What was running, such as `procedure "main"`; undefined at the top level. */
  readonly within: string | undefined;
  readonly command: string;
  readonly file: string | undefined;
  readonly line: number;
}

/**
 * A script has failed. A host command throws one to choose the `errorCode` that scripts see.
 *
 * @example
 * const tcl = new Interp();
 * tcl.define('lookup', () => {
 *   throw new TclError('no such user', { errorCode: ['APP', 'MISSING'] });
 * });
 * tcl.eval('try lookup trap {APP MISSING} {} {list guest}').toString(); // => 'guest'
 */
export class TclError extends Error {
  /** Tcl's `errorCode`, a list such as `ARITH DIVZERO {divide by zero}`. */
  readonly errorCode: string;
  /** Tcl's stack trace. */
  readonly errorInfo: string;
  /** The calls that the error has passed through, innermost first. */
  readonly callStack: readonly TclStackFrame[] = [];
  /** Where the failing command was written, if the script came from a file or was given a name. */
  readonly file: string | undefined = undefined;
  readonly line: number | undefined = undefined;

  constructor(message: string, options: { errorCode?: string | readonly string[]; cause?: unknown } = {}) {
    super(message, options.cause === undefined ? undefined : { cause: options.cause });
    const { errorCode = 'NONE' } = options;
    this.name = 'TclError';
    this.errorCode = typeof errorCode === 'string' ? errorCode : toText(listOf([...errorCode]));
    this.errorInfo = message;
  }
}

export type LimitName = 'steps' | 'timeMs' | 'memoryBytes';

const LIMIT_WORDS = { steps: 'step', timeMs: 'time', memoryBytes: 'memory' };
const LIMIT_CODES = { steps: 'STEPS', timeMs: 'TIME', memoryBytes: 'MEMORY' };

/**
 * A script has passed one of its interpreter's limits. No script can catch this.
 *
 * @example
 * const tcl = new Interp({ limits: { steps: 1000 } });
 * tcl.eval('catch {while 1 {}}'); // throws TclLimitError: step limit exceeded
 */
export class TclLimitError extends TclError {
  /** @param limit The key in `limits` that was passed. */
  constructor(readonly limit: LimitName) {
    super(`${LIMIT_WORDS[limit]} limit exceeded`, { errorCode: ['TCL', 'LIMIT', LIMIT_CODES[limit]] });
    this.name = 'TclLimitError';
  }
}

/** Gives `error` the stack trace of `completion`. */
export function withTrace(error: TclError, completion: Completion): TclError {
  const callStack = completion.callSites ?? [];
  const place = callStack.find(({ file }) => file !== undefined) ?? callStack.at(0);
  return Object.assign(error, {
    errorInfo: errorInfoOf(completion),
    callStack,
    file: place?.file,
    line: place?.line,
  });
}

export function toTclError(completion: Completion): TclError {
  const { value, cause } = completion;
  const errorCode = toText(errorCodeOf(completion));
  return withTrace(new TclError(toText(value), { errorCode, cause }), completion);
}

/** The Tcl error for whatever a host's function has thrown. Scripts get only its text. */
export function fromThrown(thrown: unknown): Completion {
  if (thrown instanceof TclError) {
    const error = tclError(thrown.message);
    error.errorCode = thrown.errorCode;
    if (thrown.errorInfo !== thrown.message) error.errorInfo = thrown.errorInfo;
    error.callSites = thrown.callStack.slice();
    error.cause = thrown.cause;
    return error;
  }
  if (thrown instanceof RangeError && thrown.message.includes('call stack')) return toCompletion(thrown);
  const error =
    thrown instanceof Error
      ? tclError(spell(thrown.message), 'HOST', spell(thrown.name))
      : tclError(spell(thrown), 'HOST');
  error.cause = thrown;
  return error;
}

function spell(thrown: unknown): string {
  try {
    return String(thrown);
  } catch {
    return 'host command failed';
  }
}
