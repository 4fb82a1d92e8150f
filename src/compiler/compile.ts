/** The compiler's front door: one function for each kind of text that can be run. */

import type { Procedure } from '../runtime/commands/procedure.ts';
import { TclText } from '../runtime/values/text.ts';
import { toText, type Value } from '../runtime/values/value.ts';
import { Label, Source, type Bytecode } from './bytecode.ts';
import { Compiler, syntaxError, type Environment } from './compiler.ts';
import { compileExpression } from './expressions.ts';
import { linkToObject } from './inline/links.ts';
import { substituted, substituteParts } from './inline/values.ts';
import { Op } from './opcodes.ts';
import { isNameCharacter, Parser } from './parser.ts';

export function sourceOf(value: Value): Source {
  return new Source(toText(value), value instanceof TclText ? value.origin : undefined);
}

/** A `topLevel` script differs only in its stack traces. For `from` and `to` see `parts.ts`. */
export function compileScript(
  source: Source,
  environment: Environment,
  topLevel: boolean,
  from: number,
  to: number,
): Bytecode {
  const compiler = new Compiler(source, environment, false);
  const parser = new Parser(source.text, from);
  const parsed = parser.script(to);
  compiler.direct = topLevel;
  compiler.parsed(parsed, true);
  return compiler.finish(parsed.fault === undefined && parser.at < parser.end ? parser.at : undefined);
}

export function compileProcedure(procedure: Procedure, environment: Environment): Bytecode {
  const { parameters, body, namespaceVariables } = procedure;
  const source = sourceOf(body);
  const compiler = new Compiler(source, environment, true);
  for (const { name } of parameters) compiler.addSlot(name);
  compiler.probe(environment.probes?.procedure?.(procedure));
  for (const name of namespaceVariables) {
    // One that the body does not mention is linked if anything asks for it.
    if (mentions(source.text, name) && compiler.slot(name) >= parameters.length) linkToObject(compiler, name);
  }
  compiler.script(0, source.text.length, true);
  return compiler.finish();
}

/** Whether a text may use a name. A backslash can spell any. */
function mentions(text: string, name: string): boolean {
  for (let at = text.indexOf(name); at >= 0 && at < text.length; at = text.indexOf(name, at + 1))
    if (!isNameCharacter(text.charCodeAt(at + name.length))) return true;
  return /\\[^\n]/.test(text);
}

export function compileWholeExpression(source: Source, environment: Environment): Bytecode {
  const compiler = new Compiler(source, environment, false);
  compileExpression(compiler, 0, source.text.length);
  return compiler.finish();
}

export function compileSubstitution(source: Source, environment: Environment, kinds: number): Bytecode {
  const compiler = new Compiler(source, environment, false);
  const { parts, fault } = new Parser(source.text).substitution(kinds);
  const end = new Label();
  substituteParts(compiler, parts, end, substituted);
  if (fault !== undefined) {
    const { message, offset } = fault;
    compiler.raise(message, offset, () => {
      const error = syntaxError(message);
      // tclsh has begun the trace by now, so `subst` itself is "invoked from within".
      error.errorInfo = message;
      return error;
    });
    compiler.emit(Op.Pop);
  }
  compiler.place(end);
  return compiler.finish();
}
