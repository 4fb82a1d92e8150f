/** Calling the command that implements a channel or a transform, for `chan create` and `chan push`. */

import { choose } from '../../runtime/commands/usage.ts';
import { attempt, Code, Completion, tclError } from '../../runtime/completion.ts';
import type { Side } from '../../runtime/host.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { elementsOf, listOf } from '../../runtime/values/list.ts';
import { toText, type Value } from '../../runtime/values/value.ts';

export function toSides(list: Value, noun: string): Side[] {
  const words = elementsOf(list);
  if (words.length === 0) throw tclError(`bad ${noun} list: is empty`);
  const named = words.map((word) => choose(word, ['read', 'write'], noun));
  return (['read', 'write'] as const).filter((side) => named.includes(side));
}

export class Implementation<Method extends string> {
  private readonly prefix: readonly Value[];
  private methods: readonly string[] = [];

  constructor(
    readonly interp: Interpreter,
    private readonly command: Value,
    readonly handle: string,
  ) {
    this.prefix = elementsOf(command).slice();
  }

  /** Asks the command which of the `known` methods it has. */
  initialize(sides: readonly Side[], known: readonly Method[], required: readonly Method[]): void {
    const answer = this.call('initialize', listOf([...sides]));
    const words = attempt(() => elementsOf(answer));
    const who = `chan handler "${toText(this.command)} initialize"`;
    if (words instanceof Completion) throw tclError(`${who} returned non-list: ${toText(answer)}`);
    // Of several bad names, tclsh reports the last.
    const methods = attempt(() => words.toReversed().map((word) => choose(word, known, 'method', true)));
    if (methods instanceof Completion) {
      methods.value = `${who} returned ${toText(methods.value)}`;
      throw methods;
    }
    this.methods = methods;
    if (!required.every((method) => this.has(method)))
      throw this.fault('does not support all required methods');
  }

  has(method: Method): boolean {
    return this.methods.includes(method);
  }

  fault(complaint: string): Completion {
    return tclError(`chan handler "${toText(this.command)}" ${complaint}`);
  }

  /** Throws an error if the method ends in any way but with a value. */
  call(method: Method | 'initialize', ...args: Value[]): Value {
    const { interp } = this;
    if (interp.deleted) throw tclError('Owner lost');
    const words = [...this.prefix, method, this.handle, ...args];
    const result = interp.runNow(() => interp.invokeIn(interp.globalScope, words));
    if (!(result instanceof Completion)) return result;
    const error =
      result.code === Code.Error ? result : tclError(`chan handler returned bad code: ${result.code}`);
    if (error !== result)
      error.errorInfo = `${toText(error.value)}\n    while executing\n"${toText(listOf(words))}"`;
    throw error.addTrace(`(chan handler subcommand "${method}")`);
  }

  /** Like `call`, for a method whose failure has nowhere to go. */
  notify(method: Method, ...args: Value[]): void {
    const result = attempt(() => this.call(method, ...args));
    if (result instanceof Completion && result.uncatchable) throw result;
  }
}
