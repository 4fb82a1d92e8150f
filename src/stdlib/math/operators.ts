/** The operators of `expr` as commands. */

import type { Definition } from '../../runtime/commands/command.ts';
import { pure, pureVariadic } from '../../runtime/commands/define.ts';
import { compare, COMPARISONS, textEqual } from '../../runtime/math/comparison.ts';
import { BINARY, UNARY, type Binary } from '../../runtime/math/operators.ts';
import { TclDouble } from '../../runtime/values/double.ts';
import type { Value } from '../../runtime/values/value.ts';

const ANY = '?value ...?';

function folding(operator: Binary, identity: Value): Definition {
  return pureVariadic(ANY, (args) =>
    args.length < 2
      ? operator(args[0] ?? identity, identity)
      : args.reduce((left, right) => operator(left, right)),
  );
}

/** With one argument, `-` negates and `/` takes the reciprocal. */
function inverting(operator: Binary, invert: (value: Value) => Value): Definition {
  return pureVariadic('value ?value ...?', (args) =>
    args.length === 1 ? invert(args[0]) : args.reduce((left, right) => operator(left, right)),
  );
}

function chain(holds: (left: Value, right: Value) => Value): Definition {
  return pureVariadic(ANY, (args) =>
    args.every((right, at) => at === 0 || holds(args[at - 1], right)) ? 1 : 0,
  );
}

function comparison(symbol: string): Binary {
  const orders = COMPARISONS.get(symbol) ?? 0;
  return (left, right) => (compare(left, right) & orders ? 1 : 0);
}

export const mathOperators: Record<string, Definition> = {
  '+': folding(BINARY['+'], 0),
  '*': folding(BINARY['*'], 1),
  '&': folding(BINARY['&'], -1),
  '|': folding(BINARY['|'], 0),
  '^': folding(BINARY['^'], 0),
  '**': pureVariadic(ANY, (args) =>
    args.length < 2
      ? BINARY['**'](args[0] ?? 1, 1)
      : args.reduceRight((right, left) => BINARY['**'](left, right)),
  ),
  '-': inverting(BINARY['-'], UNARY['-']),
  '/': inverting(BINARY['/'], (value) => BINARY['/'](new TclDouble(1), value)),
  '%': pure('integer integer', BINARY['%']),
  '<<': pure('integer shift', BINARY['<<']),
  '>>': pure('integer shift', BINARY['>>']),
  '~': pure('integer', UNARY['~']),
  '!': pure('boolean', UNARY['!']),
  '!=': pure('value value', comparison('!=')),
  ne: pure('value value', BINARY.ne),
  in: pure('value list', BINARY.in),
  ni: pure('value list', BINARY.ni),
  eq: chain(textEqual),
  '==': chain(comparison('==')),
  '<': chain(comparison('<')),
  '<=': chain(comparison('<=')),
  '>': chain(comparison('>')),
  '>=': chain(comparison('>=')),
};
