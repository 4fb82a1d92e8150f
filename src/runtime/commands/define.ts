/**
 * The ways to write a built-in. Each starts with the usage from its manual page, from which the
 * argument count is checked and `wrong # args` is spelled. Pass an `arity` where the usage misleads.
 */

import { attempt, Completion, type Outcome } from '../completion.ts';
import type { Interpreter } from '../interpreter.ts';
import { runRoutine, type Routine } from '../suspension.ts';
import type { Value } from '../values/value.ts';
import { wordsAfter } from '../values/words.ts';
import type { Edit } from '../variables/access.ts';
import type { Arity, Command, Definition, EditInline, Positional, PureInline } from './command.ts';
import { arityOf, wrongArgs } from './usage.ts';

type Body<Returned> = (args: Value[], interp: Interpreter, name: Value, command: Command) => Returned;

/** A small integer in place of infinity keeps the count of arguments out of floating point. */
export const UNLIMITED = 2 ** 30;

/** Reads a usage when it is first needed, since most built-ins are never called. */
class Signature implements Arity {
  private arity: Arity | undefined = undefined;

  constructor(
    private readonly usage: string,
    private readonly override: Partial<Arity> | undefined,
  ) {}

  private read(): Arity {
    const { min, max } = arityOf(this.usage);
    const most = Math.min(this.override?.max ?? max, UNLIMITED);
    return (this.arity = { min: this.override?.min ?? min, max: most | 0 });
  }

  get min(): number {
    return (this.arity ?? this.read()).min;
  }

  get max(): number {
    return (this.arity ?? this.read()).max;
  }

  check(name: Value, count: number): void {
    const { min, max } = this.arity ?? this.read();
    if (count < min || count > max) throw wrongArgs(name, this.usage);
  }
}

function define(signature: Signature, body: Body<Outcome>, inline?: PureInline | EditInline): Definition {
  return {
    run(interp, name, args) {
      signature.check(name, args.length);
      return body(args, interp, name, this);
    },
    inline,
  };
}

/** A command that uses the interpreter. It may end by returning the outcome of a script or another command. */
export function command(usage: string, body: Body<Outcome>, arity?: Partial<Arity>): Definition {
  return define(new Signature(usage, arity), body);
}

/** A command that goes on after running a script or waiting. See `Routine`. */
export function routine(usage: string, body: Body<Routine>, arity?: Partial<Arity>): Definition {
  return command(usage, (args, interp, name, self) => runRoutine(body(args, interp, name, self)), arity);
}

interface PureOptions extends Partial<Arity> {
  /** See `PureInline.borrows`. */
  readonly borrows?: boolean;
  /** See `PureInline.fresh`. */
  readonly fresh?: boolean;
}

/**
 * A command whose result depends on a few arguments alone. Compiled code calls `body` directly:
 *
 *     const reverse = pure('string', (text) => [...toText(text)].reverse().join(''));
 */
export function pure(usage: string, body: Positional, options?: PureOptions): Definition {
  return definePure(
    usage,
    (args) => body(...args),
    () => body,
    options,
  );
}

/** Like `pure`, for any number of arguments. `shortcuts` has equivalents for the usual counts, which need no array. */
export function pureVariadic(
  usage: string,
  body: (args: Value[]) => Value,
  options?: PureOptions & { readonly shortcuts?: Readonly<Record<number, Positional>> },
): Definition {
  return definePure(usage, body, (count) => options?.shortcuts?.[count], options);
}

function definePure(
  usage: string,
  variadic: PureInline['variadic'],
  positional: PureInline['positional'],
  options: PureOptions | undefined,
): Definition {
  const arity = new Signature(usage, options);
  const borrows = options?.borrows ?? false;
  return define(arity, (args) => variadic(args), {
    kind: 'pure',
    arity,
    variadic,
    positional,
    borrows,
    fresh: options?.fresh,
  });
}

/** A command that changes the variable named by its first argument; the edit gets the others. */
export function editor(usage: string, edit: Edit, override?: Partial<Arity>): Definition {
  const arity = new Signature(usage, override);
  const body: Body<Outcome> = (args, interp) => interp.editVar(args[0], edit, wordsAfter(args, 1));
  return define(arity, body, { kind: 'edit', arity, edit });
}

/**
 * A command that runs as the one that `find` gives, whose module need not be loaded until the name is looked up.
 * It is inlined only if it `hasPlans`. See `scripts/build/parts.ts`.
 */
export function deferred(find: () => Definition, { hasPlans = false } = {}): Definition {
  return {
    plan: hasPlans ? (literals) => find().plan?.(literals) : undefined,
    run(interp, name, args) {
      return find().run.call(this, interp, name, args);
    },
    setUp(self) {
      self.run = find().run;
    },
  };
}

/** For a `Plan`: what `read` makes of the arguments, if all but the last `operands` are literal and good. */
export function readOptions<Options>(
  literals: readonly (string | undefined)[],
  operands: number,
  read: (args: readonly Value[]) => Options,
): Options | undefined {
  if (literals.length < operands || literals.slice(0, -operands).includes(undefined)) return undefined;
  const options = attempt(() => read(literals.map((literal) => literal ?? '')));
  return options instanceof Completion ? undefined : options;
}
