/** The math functions as commands. */

import type { Definition, Positional } from '../../runtime/commands/command.ts';
import { attempt, Completion, tclError } from '../../runtime/completion.ts';
import type { Interpreter, StateKey } from '../../runtime/interpreter.ts';
import { compareNumerics, Order } from '../../runtime/math/comparison.ts';
import { MATH_FUNCTIONS } from '../../runtime/math/functions.ts';
import { tailOf } from '../../runtime/namespace.ts';
import { TclDouble } from '../../runtime/values/double.ts';
import { numericOf, toDouble, toInteger, type Numeric } from '../../runtime/values/number.ts';
import { sameText, toText, type Value } from '../../runtime/values/value.ts';

function miscount(name: Value, given: number, wanted: number): Completion {
  const fault = given < wanted ? 'not enough' : 'too many';
  return tclError(`${fault} arguments for math function "${tailOf(toText(name))}"`, 'TCL', 'WRONGARGS');
}

function counted(count: number, body: (args: Value[], interp: Interpreter) => Value): Definition {
  return {
    run: (interp, name, args) =>
      args.length === count ? body(args, interp) : miscount(name, args.length, count),
  };
}

/** Called as commands, these hand back an argument that they do not change just as it was written. */
const SPELLING_KEEPERS = ['abs', 'entier', 'round'];

function spelledAs(argument: Value, result: Value): Value {
  const isSame = sameText(numericOf(argument) as Numeric, result);
  return isSame && !(result === 0 && toText(argument).includes('-')) ? argument : result;
}

function pureFunction(body: Positional, keepsSpelling: boolean): Definition {
  const variadic = (args: Value[]): Value => body(...args);
  const arity = { min: body.length, max: body.length };
  const { run } = counted(
    body.length,
    keepsSpelling ? (args) => spelledAs(args[0], variadic(args)) : variadic,
  );
  return { run, inline: { kind: 'pure', arity, variadic, positional: () => body, borrows: false } };
}

function numericArgument(value: Value): Numeric {
  if (typeof value === 'number' || (value instanceof TclDouble && !Number.isNaN(value.value))) return value;
  const refusal = attempt(() => toDouble(value));
  if (refusal instanceof Completion) throw refusal.uncatchable ? refusal : tclError(refusal.value);
  return numericOf(value) as Numeric;
}

function extreme(name: string, better: Order): Definition {
  const choose = (best: Value, other: Value): Value => {
    const standard = numericArgument(best);
    return compareNumerics(numericArgument(other), standard) === better ? other : best;
  };
  const variadic = (args: Value[]): Value => args.reduce(choose, args[0]);
  return {
    run: (_interp, _name, args) =>
      args.length > 0 ? variadic(args) : tclError(`not enough arguments to math function "${name}"`),
    inline: {
      kind: 'pure',
      arity: { min: 1, max: Infinity },
      variadic,
      positional: (count) => (count === 2 ? choose : undefined),
      borrows: false,
    },
  };
}

// Park and Miller's "minimal standard" generator, so that a seed gives the same numbers as in tclsh.
const MODULUS = 2 ** 31 - 1;
const MULTIPLIER = 16807;
/** Replaces the two seeds on which the generator would stand still. */
const SCRAMBLE = 123459876;

const random: StateKey<{ seed: number }> = {
  create: () => ({ seed: 1 + Math.floor(Math.random() * (MODULUS - 1)) }),
};

function nextRandom(interp: Interpreter): Value {
  const state = interp.state(random);
  state.seed = (state.seed * MULTIPLIER) % MODULUS;
  return new TclDouble(state.seed * (1 / MODULUS));
}

export const mathFunctions: Record<string, Definition> = {
  max: extreme('max', Order.Greater),
  min: extreme('min', Order.Less),
  rand: counted(0, (_args, interp) => nextRandom(interp)),
  srand: counted(1, (args, interp) => {
    const seed = Number(BigInt.asUintN(31, BigInt(toInteger(args[0]))));
    interp.state(random).seed = seed === 0 || seed === MODULUS ? seed ^ SCRAMBLE : seed;
    return nextRandom(interp);
  }),
};
for (const name in MATH_FUNCTIONS)
  mathFunctions[name] = pureFunction(MATH_FUNCTIONS[name], SPELLING_KEEPERS.includes(name));
