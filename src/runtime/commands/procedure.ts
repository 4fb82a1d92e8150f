/** The definition of a proc, a lambda or a method: parameters and a body. */

import { tclError, type Completion, type Outcome } from '../completion.ts';
import type { Interpreter } from '../interpreter.ts';
import { spendOn } from '../meter.ts';
import { quoteElement } from '../values/list-syntax.ts';
import { elementsOf } from '../values/list.ts';
import { toText, type Value } from '../values/value.ts';
import { elementStart } from '../variables/lookup.ts';
import type { Command, Definition } from './command.ts';
import { CalledAs, wrongArgs } from './usage.ts';

interface Parameter {
  readonly name: string;
  readonly fallback: Value | undefined;
}

export class Procedure implements Definition {
  readonly run = runProcedure;
  /** Whether the last parameter is `args`. */
  readonly variadic: boolean;
  /** The fewest arguments that it can be called with. */
  readonly required: number;
  /** The VM's compiled form of the body, made on the first call. */
  compiled: unknown = undefined;

  constructor(
    readonly parameters: readonly Parameter[],
    readonly body: Value,
    /** Variables of the current namespace that the body sees without `variable`, as a method does. */
    readonly namespaceVariables: readonly string[] = [],
  ) {
    this.variadic = parameters.at(-1)?.name === 'args';
    let required = parameters.length - (this.variadic ? 1 : 0);
    while (required > 0 && parameters[required - 1].fallback !== undefined) required--;
    this.required = required;
  }

  accepts(count: number): boolean {
    return count >= this.required && (this.variadic || count <= this.parameters.length);
  }

  wrongArgs(name: Value): Completion {
    const usage = this.parameters.map(({ name, fallback }) => (fallback === undefined ? name : `?${name}?`));
    const rest = this.variadic && this.parameters.at(-1)?.fallback === undefined;
    if (rest) usage.pop();
    // Parameters that an alias or an ensemble has filled are not the caller's to give.
    const filled = name instanceof CalledAs && name.inserted <= usage.length ? name.inserted : 0;
    const shown = usage.slice(filled).map((word) => quoteElement(word, true));
    return wrongArgs(name, [...shown, ...(rest ? ['?arg ...?'] : [])].join(' '), usage.slice(0, filled));
  }
}

function runProcedure(this: Command, interp: Interpreter, name: Value, args: Value[]): Outcome {
  return interp.callProcedureCommand(this, name, args);
}

export function parseParameters(list: Value): Parameter[] {
  return elementsOf(list).map((specifier) => {
    const [first, fallback, ...extra] = elementsOf(specifier);
    const name = toText(first ?? '');
    spendOn(name);
    if (extra.length > 0) throw badParameter(`too many fields in argument specifier "${toText(specifier)}"`);
    if (name === '') throw badParameter('argument with no name');
    if (elementStart(name) >= 0) throw badParameter(`formal parameter "${name}" is an array element`);
    if (name.includes('::')) throw badParameter(`formal parameter "${name}" is not a simple name`);
    return { name, fallback };
  });
}

function badParameter(message: string): Completion {
  return tclError(message, 'TCL', 'OPERATION', 'PROC', 'FORMALARGUMENTFORMAT');
}
