/** The options dictionary of `return`, `catch` and `try`, to and from completions. */

import { attempt, Code, Completion, tclError, type Result } from './completion.ts';
import { dictOf, toDict, type TclDict } from './values/dict.ts';
import { elementsOf, listOf, toList } from './values/list.ts';
import { integerOf } from './values/number.ts';
import { toText, type Value } from './values/value.ts';

const CODE_NAMES = ['ok', 'error', 'return', 'break', 'continue'];

function illegal(message: string, what: string): Completion {
  return tclError(message, 'TCL', 'RESULT', what);
}

function smallInteger(value: Value): number | undefined {
  const integer = integerOf(value);
  return typeof integer === 'number' && Math.abs(integer) <= 0xffffffff ? integer | 0 : undefined;
}

export function toCode(value: Value): number {
  const code = smallInteger(value) ?? CODE_NAMES.indexOf(toText(value));
  if (code !== -1 || smallInteger(value) === -1) return code;
  const choices = 'must be ok, error, return, break, continue, or an integer';
  throw illegal(`bad completion code "${toText(value)}": ${choices}`, 'ILLEGAL_CODE');
}

/** The options of one `return`. The last of each counts, and most calls have none that needs a dictionary. */
class GivenOptions {
  code: Value = Code.Ok;
  level: Value = 1;
  others: TclDict | undefined = undefined;

  merge(pairs: readonly Value[]): this {
    for (let at = 0; at < pairs.length; at += 2) {
      const name = toText(pairs[at]);
      const option = pairs[at + 1];
      if (name === '-code') this.code = option;
      else if (name === '-level') this.level = option;
      else if (name === '-options') this.merge(nestedOptions(option).pairs());
      else (this.others ??= dictOf([])).set(name, option);
    }
    return this;
  }
}

function nestedOptions(option: Value): TclDict {
  const nested = attempt(() => toDict(option));
  if (!(nested instanceof Completion)) return nested;
  throw illegal(`bad -options value: expected dictionary but got "${toText(option)}"`, 'ILLEGAL_OPTIONS');
}

/** What `return` does when given these options (keys and values in turn) and this value. */
export function resultFromOptions(pairs: readonly Value[], value: Value): Result {
  const onlyCode = pairs.length === 2 && pairs[0] === '-code' ? toCode(pairs[1]) : Code.Return;
  if (onlyCode !== Code.Return) return plainReturn(value, onlyCode);
  const given = new GivenOptions().merge(pairs);
  const { others } = given;
  let code = toCode(given.code);
  let level = toLevel(given.level);
  if (others) checkLists(others);
  if (code === Code.Return) {
    code = Code.Ok;
    level++;
  }
  if (level === 0 && code === Code.Ok) return others ? succeedWith(others.pairs(), value) : value;

  const completion = new Completion(level === 0 ? code : Code.Return, value);
  completion.level = level;
  completion.finalCode = code;
  completion.options = others?.pairs();
  if (others && code === Code.Error) describeError(completion, others);
  return completion;
}

function toLevel(value: Value): number {
  const level = smallInteger(value);
  if (level !== undefined && level >= 0) return level;
  throw illegal(
    `bad -level value: expected non-negative integer but got "${toText(value)}"`,
    'ILLEGAL_LEVEL',
  );
}

function lengthOf(option: Value, name: string, fault: string): number {
  const list = attempt(() => toList(option));
  if (!(list instanceof Completion)) return list.length;
  throw illegal(`bad ${name} value: expected a list but got "${toText(option)}"`, fault);
}

function checkLists(options: TclDict): void {
  const errorCode = options.get('-errorcode');
  const errorStack = options.get('-errorstack');
  if (errorCode !== undefined) lengthOf(errorCode, '-errorcode', 'ILLEGAL_ERRORCODE');
  if (errorStack === undefined || lengthOf(errorStack, '-errorstack', 'NONLIST_ERRORSTACK') % 2 === 0) return;
  throw illegal(
    `forbidden odd-sized list for -errorstack: "${toText(errorStack)}"`,
    'ODDSIZEDLIST_ERRORSTACK',
  );
}

function describeError(error: Completion, options: TclDict): void {
  error.errorCode = options.get('-errorcode');
  const errorInfo = toText(options.get('-errorinfo') ?? '');
  if (errorInfo !== '') {
    error.errorInfo = errorInfo;
    error.logged = true;
  }
  const errorStack = options.get('-errorstack');
  if (errorStack !== undefined) error.errorStack = elementsOf(errorStack).slice();
  error.errorLine = smallInteger(options.get('-errorline') ?? 1) ?? 1;
}

/** A success is a bare value, so the rare one that has options leaves them here for `catch` to find. */
let lastSuccess: { value: Value; options: readonly Value[] } | undefined;

function succeedWith(options: readonly Value[], value: Value): Value {
  lastSuccess = { value, options };
  return value;
}

/** Call before running a script whose options will be asked for. */
export function forgetOptions(): void {
  lastSuccess = undefined;
}

/** What a completion becomes when it leaves a proc or a sourced file. Only `return` changes. */
export function leaveLevel(completion: Completion): Result {
  if (completion.code !== Code.Return || --completion.level > 0) return completion;
  const { finalCode, options, value } = completion;
  if (finalCode === Code.Ok) return options ? succeedWith(options, value) : value;
  completion.code = finalCode;
  completion.logged = false;
  return completion;
}

/** The error for a `break`, a `continue` or an unknown code that nothing caught. */
export function strayCompletion({ code }: Completion, ...errorCode: Value[]): Completion {
  const isLoopCode = code === Code.Break || code === Code.Continue;
  const message = isLoopCode
    ? `invoked "${CODE_NAMES[code]}" outside of a loop`
    : `command returned bad code: ${code}`;
  return tclError(message, ...errorCode);
}

/** What a result means at the top level, where it can only be a value or an error. */
export function finishTopLevel(result: Result): Result {
  const left = result instanceof Completion ? leaveLevel(result) : result;
  if (!(left instanceof Completion) || left.code === Code.Error) return left;
  return strayCompletion(left, 'TCL', 'UNEXPECTED_RESULT_CODE', left.code);
}

export function codeOf(result: Result): number {
  return result instanceof Completion ? result.code : Code.Ok;
}

export function valueOf(result: Result): Value {
  return result instanceof Completion ? result.value : result;
}

export function errorCodeOf({ errorCode }: Completion): Value {
  return Array.isArray(errorCode) ? listOf(errorCode.slice()) : ((errorCode as Value | undefined) ?? 'NONE');
}

export function errorInfoOf(error: Completion): string {
  return error.errorInfo ?? toText(error.value);
}

/** The dictionary that `catch` stores in its third argument. */
export function optionsOf(result: Result): TclDict {
  if (!(result instanceof Completion)) {
    const given = lastSuccess?.value === result ? lastSuccess.options : [];
    return dictOf([...given, '-code', Code.Ok, '-level', 0]);
  }
  const returning = result.code === Code.Return;
  const options = dictOf(result.options ?? []);
  options.set('-code', returning ? result.finalCode : result.code);
  options.set('-level', returning ? result.level : 0);
  if (result.code === Code.Error) options.set('-errorstack', listOf(result.errorStack?.slice() ?? []));
  if (options.get('-code') === Code.Error) options.set('-errorcode', errorCodeOf(result));
  if (result.code === Code.Error || result.errorInfo !== undefined) {
    options.set('-errorinfo', errorInfoOf(result));
    options.set('-errorline', result.errorLine);
  }
  const during = options.get('-during');
  if (during !== undefined) {
    options.delete('-during');
    options.set('-during', during);
  }
  return options;
}

/** What `return` does when it has no options but `-code`. */
export function plainReturn(value: Value, finalCode: number = Code.Ok): Completion {
  const completion = new Completion(Code.Return, value);
  completion.level = 1;
  completion.finalCode = finalCode;
  return completion;
}
