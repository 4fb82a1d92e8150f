/**
 * Working out an expression straight from its tree. Those that scripts build mostly run once, and compiling one takes
 * longer than that.
 *
 * Nothing here has an effect. So whatever is unusual, be it a command, a trace or an error, is left to compiled code,
 * which starts again from the beginning.
 */

import { unlessFailing } from '../runtime/completion.ts';
import type { Frame } from '../runtime/frame.ts';
import { normalize } from '../runtime/math/arithmetic.ts';
import { operate, UNARY } from '../runtime/math/operators.ts';
import { reserve } from '../runtime/meter.ts';
import { appendText } from '../runtime/values/builder.ts';
import { doubleFormat } from '../runtime/values/double.ts';
import { toBoolean } from '../runtime/values/number.ts';
import { toText, type Value } from '../runtime/values/value.ts';
import { wordsOf } from '../runtime/values/words.ts';
import { findVariable } from '../runtime/variables/lookup.ts';
import { Flag } from '../runtime/variables/variable.ts';
import type { Builtins } from './builtins.ts';
import { ExpressionFault, parseExpression, type Expression } from './expression-parser.ts';
import { constantOf, takesText, type BinaryExpression } from './operators.ts';
import type { Part } from './parser.ts';
import { readArithmetic } from './plain-arithmetic.ts';

/** What the tree takes for each character of the text. */
const BYTES_PER_CHARACTER = 64;

/** Each method gives `undefined` for what it leaves to compiled code. */
class Calculator {
  constructor(
    private readonly scope: Frame,
    private readonly builtins: Builtins,
  ) {}

  /** A literal number keeps its spelling only `asText`. */
  valueOf(tree: Expression, asText: boolean): Value | undefined {
    switch (tree.kind) {
      case 'operand':
        return (asText ? undefined : constantOf(tree)) ?? this.substitute(tree.parts);
      case 'unary': {
        const operand = this.valueOf(tree.operand, false);
        return operand === undefined ? undefined : UNARY[tree.operator as keyof typeof UNARY](operand);
      }
      case 'binary':
        return this.operations(tree);
      case 'choice': {
        const test = this.truthOf(tree.test);
        return test === undefined ? undefined : this.valueOf(test ? tree.yes : tree.no, asText);
      }
      case 'call':
        return this.call(tree.name, tree.args);
      case 'stacked':
        return undefined;
    }
  }

  private truthOf(tree: Expression): number | undefined {
    const value = this.valueOf(tree, false);
    return value === undefined ? undefined : Number(toBoolean(value));
  }

  private substitute(parts: readonly Part[]): Value | undefined {
    let value: Value = '';
    for (let at = 0; at < parts.length; at++) {
      const piece = this.valueOfPart(parts[at]);
      if (piece === undefined) return undefined;
      value = at === 0 ? piece : appendText(value, toText(piece), 0);
    }
    return value;
  }

  private valueOfPart(part: Part): Value | undefined {
    if (typeof part === 'string') return part;
    if (part.kind !== 'variable' || part.index !== undefined) return undefined;
    const variable = findVariable(this.scope, part.name)?.target;
    return variable !== undefined && variable.flags <= Flag.Draft ? variable.peek() : undefined;
  }

  /** A sum such as `[join $numbers +]` nests as deep as it is long, so it is walked in a loop. */
  private operations(tree: BinaryExpression): Value | undefined {
    const chain = [tree];
    let link = tree;
    while (link.left.kind === 'binary') chain.push((link = link.left));
    let value = this.valueOf(link.left, takesText(link.operator));
    for (let at = chain.length - 1; at >= 0 && value !== undefined; at--)
      value = this.operate(value, chain[at]);
    return value;
  }

  private operate(left: Value, { operator, right: tree }: BinaryExpression): Value | undefined {
    if (operator === '&&') return toBoolean(left) ? this.truthOf(tree) : 0;
    if (operator === '||') return toBoolean(left) ? 1 : this.truthOf(tree);
    const right = this.valueOf(tree, takesText(operator));
    return right === undefined ? undefined : operate(operator, left, right);
  }

  private call(name: string, args: readonly Expression[]): Value | undefined {
    const builtin = this.builtins.findFunction(name);
    if (builtin === undefined || this.scope.namespace.shadows.has(builtin.key)) return undefined;
    const { inline } = builtin.definition;
    if (inline?.kind !== 'pure' || args.length < inline.arity.min || args.length > inline.arity.max)
      return undefined;
    const values = wordsOf();
    for (const argument of args) {
      const value = this.valueOf(argument, false);
      if (value === undefined) return undefined;
      values.push(value);
    }
    return inline.variadic(values);
  }
}

function valueOfTree(text: string, scope: Frame, builtins: Builtins): Value | undefined {
  reserve(text.length * BYTES_PER_CHARACTER);
  const tree = parseExpression(text, 0, text.length);
  return tree instanceof ExpressionFault ? undefined : new Calculator(scope, builtins).valueOf(tree, false);
}

/** `undefined` for what is left to compiled code. */
export function calculate(text: string, scope: Frame, builtins: Builtins): Value | undefined {
  // A power could take long, and a constant must not be spelled with a script's precision.
  if (text.includes('[') || text.includes('**') || doubleFormat.precision !== 0) return undefined;
  return unlessFailing(() => {
    const value = readArithmetic(text) ?? valueOfTree(text, scope, builtins);
    return value === undefined ? undefined : normalize(value);
  });
}
