/** Words such as `${object}::state`, `${array}($key)` and `$i+1`, which serve as names or indices without being spelled. */

import { indexDifference, indexSum } from '../runtime/values/position.ts';
import type { Value } from '../runtime/values/value.ts';
import { elementName } from '../runtime/variables/element-name.ts';
import type { Compiler } from './compiler.ts';
import { memberName, nameTemplate } from './names.ts';
import { literalOf, type Part } from './parser.ts';
import { elementParts } from './places.ts';

interface Sum {
  /** The word's first part is the left term. */
  readonly right: Part;
  readonly join: (left: Value, right: Value) => Value;
}

/** Compiles a word that has substitutions. One of no known shape is joined from its parts. */
export function compileShaped(compiler: Compiler, parts: readonly Part[]): void {
  const element = compiler.isProcedure ? elementParts(parts) : undefined;
  if (element === undefined || literalOf(element.array) !== undefined) return compileName(compiler, parts);
  compileName(compiler, element.array);
  compiler.parts(element.key, true);
  compiler.apply(elementName, 2);
}

function compileName(compiler: Compiler, parts: readonly Part[]): void {
  if (compiler.isProcedure && parts.length === 3 && parts[1] === '::') {
    compiler.part(parts[0]);
    compiler.part(parts[2]);
    return compiler.apply(memberName, 2);
  }
  const sum = compiler.mayRepeat ? sumParts(parts) : undefined;
  if (sum !== undefined) {
    compiler.part(parts[0]);
    compiler.parts([sum.right]);
    return compiler.apply(sum.join, 2);
  }
  const template = compiler.isProcedure ? nameTemplate(parts) : undefined;
  if (template === undefined) return compiler.parts(parts);
  compiler.part(template.part);
  compiler.apply(template.spell, 1);
}

/** Recognises words such as `$i+1` and `$i-$n`. */
function sumParts(parts: readonly Part[]): Sum | undefined {
  const rest = parts.length === 2 || parts.length === 3 ? parts[1] : undefined;
  if (typeof rest !== 'string' || (rest[0] !== '+' && rest[0] !== '-')) return undefined;
  const join = rest[0] === '+' ? indexSum : indexDifference;
  if (parts.length === 3) return rest.length === 1 ? { right: parts[2], join } : undefined;
  return /^.\d{1,8}$/.test(rest) ? { right: rest.slice(1), join } : undefined;
}
