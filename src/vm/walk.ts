/**
 * Running a script straight from its parse tree.
 *
 * Most scripts that are built at run time, as by `eval "$callback $id"`, run once, and compiling one takes longer
 * than running it. So one that only substitutes words and calls commands is *walked* the first time that
 * it is seen. If it comes again it is compiled like any other. So it is with a text given to `subst`.
 */

import type { Builtins } from '../compiler/builtins.ts';
import { Source, type Service } from '../compiler/bytecode.ts';
import { isInPlace } from '../compiler/compiler.ts';
import { contributionOf } from '../compiler/inline/values.ts';
import { literalValue } from '../compiler/literals.ts';
import {
  isLiteral,
  literalOf,
  Parser,
  type ParsedCommand,
  type Part,
  type VariablePart,
  type Word,
} from '../compiler/parser.ts';
import { readArithmetic } from '../compiler/plain-arithmetic.ts';
import {
  Code,
  Completion,
  toCompletion,
  unlessFailing,
  type Outcome,
  type Result,
} from '../runtime/completion.ts';
import type { Interpreter, Location } from '../runtime/interpreter.ts';
import { stepsTaken, takeBackSteps } from '../runtime/meter.ts';
import { runRoutine, SUSPENDED, type Routine } from '../runtime/suspension.ts';
import { appendText } from '../runtime/values/builder.ts';
import { TclObject, toKey, toText, type Value } from '../runtime/values/value.ts';
import { roomFor } from '../runtime/values/words.ts';
import { read } from '../runtime/variables/access.ts';
import { findVariable } from '../runtime/variables/lookup.ts';

const MOST_NESTED = 8;
const DIGIT_NINE = 57;
/** Most long scripts have a body somewhere, and this much shows it. The others are data that has been made into calls. */
const SAMPLE = 2000;
const NO_COMMANDS: readonly ParsedCommand[] = [];

/** Of the built-ins that are compiled in a way of their own, those that no script or stack trace can tell from a call. */
const LIKE_CALLS = new Set([
  'append',
  'global',
  'incr',
  'info exists',
  'lassign',
  'list',
  'return',
  'set',
  'unset',
  'upvar',
  'variable',
]);

/** Whether a command that starts with these words does the same, compiled or not. */
export function isLikeCall(builtins: Builtins, name: string, second: Value | undefined): boolean {
  const builtin = builtins.find(name, typeof second === 'string' ? second : undefined);
  if (builtin === undefined) return true;
  return builtin.syntax === undefined ? !builtin.definition.planShows : LIKE_CALLS.has(builtin.key);
}

/** Compiled, `expr` has another stack trace for a command inside it, and for a constant that fails. */
function isSimpleExpr(words: readonly Word[]): boolean {
  if (words[0].literal !== 'expr' || words.length < 2 || !words.every(isInPlace)) return false;
  let text = words[1].literal as string;
  for (let at = 2; at < words.length; at++) text += ` ${words[at].literal}`;
  if (text.includes('[')) return false;
  return text.includes('$') ? words.length === 2 : unlessFailing(() => readArithmetic(text)) !== undefined;
}

/** Compiled, `lassign` substitutes each key only after the variables before it are set. */
function assignsToComputedName(words: readonly Word[]): boolean {
  return words[0].literal === 'lassign' && !words.slice(2).every(isLiteral);
}

function walkableCommands(
  parser: Parser,
  limit: number,
  builtins: Builtins,
): readonly ParsedCommand[] | undefined {
  const { commands, fault } = parser.script(limit);
  return fault === undefined && areWalkable(commands, builtins, 0) ? commands : undefined;
}

function areWalkable(commands: readonly ParsedCommand[], builtins: Builtins, nesting: number): boolean {
  for (let at = 0; at < commands.length; at++) {
    const { words } = commands[at];
    const second = words.length > 1 ? words[1].literal : undefined;
    if (!isLikeCall(builtins, words[0].literal ?? '', second) && !isSimpleExpr(words)) return false;
    if (assignsToComputedName(words)) return false;
    for (let word = 0; word < words.length; word++) {
      const { literal, parts, expand } = words[word];
      if (expand || (literal === undefined && !arePartsWalkable(parts, builtins, nesting))) return false;
    }
  }
  return nesting <= MOST_NESTED;
}

function arePartsWalkable(parts: readonly Part[], builtins: Builtins, nesting: number): boolean {
  for (let at = 0; at < parts.length; at++) {
    const part = parts[at];
    if (typeof part === 'string') continue;
    if (part.kind === 'script' ? !areWalkable(part.commands, builtins, nesting + 1) : !hasLiteralKey(part))
      return false;
  }
  return true;
}

function hasLiteralKey({ index }: VariablePart): boolean {
  return index === undefined || literalOf(index) !== undefined;
}

/** A script that is being walked. It is the `name` of its frame. */
export class Walk extends TclObject {
  override text: string | undefined = undefined;
  override form: unknown = undefined;
  /** The innermost command that has begun. */
  private current: ParsedCommand | undefined = undefined;
  /** The words of those around it, for a memory limit to count. */
  private readonly held: unknown[] = [];

  private constructor(
    private readonly source: Source,
    private readonly commands: readonly ParsedCommand[],
    /** Of a text that is being substituted, in place of commands. */
    private readonly parts: readonly Part[] | undefined,
  ) {
    super();
  }

  static ofScript(text: string, builtins: Builtins): Walk | undefined {
    const parser = new Parser(text);
    const start = walkableCommands(parser, SAMPLE, builtins);
    const rest =
      start && parser.at < parser.end ? walkableCommands(parser, parser.end, builtins) : NO_COMMANDS;
    if (start === undefined || rest === undefined) return undefined;
    return new Walk(new Source(text, undefined), rest.length === 0 ? start : start.concat(rest), undefined);
  }

  static ofSubstitution(text: string, kinds: number, builtins: Builtins): Walk | undefined {
    const { parts, fault } = new Parser(text).substitution(kinds);
    if (fault !== undefined || !arePartsWalkable(parts, builtins, 0)) return undefined;
    return new Walk(new Source(text, undefined), [], parts);
  }

  protected render(): string {
    return this.source.text;
  }

  get location(): Location | undefined {
    const { current, source } = this;
    if (current === undefined) return undefined;
    const line = source.lineAt(current.start);
    return { command: source.text.slice(current.start, current.end), line, file: undefined, fileLine: line };
  }

  /** Most are names, which are not worth looking at. */
  private valueOfLiteral(literal: string, { start, textStart }: Word): Value {
    return textStart === start && literal.charCodeAt(0) > DIGIT_NINE
      ? literal
      : literalValue(literal, this.source);
  }

  start(interp: Interpreter): Routine {
    return this.parts === undefined ? this.run(interp, this.commands) : this.substitute(interp, this.parts);
  }

  private *substitute(interp: Interpreter, parts: readonly Part[]): Routine {
    let text: Value = '';
    for (let at = 0; at < parts.length; at++) {
      const part = parts[at];
      let result: Result;
      if (typeof part === 'string') result = part;
      else if (part.kind === 'variable') result = valueOf(interp, part);
      else {
        this.held[0] = text;
        try {
          result = yield* this.run(interp, part.commands);
        } catch (thrown) {
          result = toCompletion(thrown);
        }
        if (result instanceof Completion && result.uncatchable !== undefined) return result;
        result = contributionOf(result);
        if (result instanceof Completion) return result.code === Code.Break ? text : result;
        this.held.length = 0;
        this.current = undefined;
      }
      text = appendText(text, toText(result), 0);
    }
    return text;
  }

  private *run(interp: Interpreter, commands: readonly ParsedCommand[]): Routine {
    let result: Result = '';
    for (let at = 0; at < commands.length; at++) {
      const { words } = (this.current = commands[at]);
      const args = roomFor(words.length - 1);
      let name: Value = '';
      for (let word = 0; word < words.length; word++) {
        const { literal, parts } = words[word];
        let value = literal === undefined ? '' : this.valueOfLiteral(literal, words[word]);
        for (let piece = 0; literal === undefined && piece < parts.length; piece++) {
          const part = parts[piece];
          if (typeof part === 'string') result = part;
          else if (part.kind === 'variable') result = valueOf(interp, part);
          else {
            this.held.push([name, args, value]);
            result = yield* this.run(interp, part.commands);
            if (result instanceof Completion) return result;
            this.held.pop();
            this.current = commands[at];
          }
          value = piece === 0 ? result : appendText(value, toText(result), 0);
        }
        if (word === 0) name = value;
        else args[word - 1] = value;
      }
      result = words[0].literal === 'expr' ? callExpr(interp, args) : interp.invoke(name, args);
      if (result === SUSPENDED) result = yield result;
      if (result instanceof Completion) break;
    }
    return result;
  }
}

function callExpr(interp: Interpreter, args: Value[]): Outcome {
  if (interp.scope.namespace.shadows.has('expr')) return interp.invoke('expr', args);
  // Compiled in place it would take no step, and the count must not depend on how a script is run.
  takeBackSteps(stepsTaken() - 1);
  return interp.evaluateExpression(args.length === 1 ? toText(args[0]) : args.map(toText).join(' '));
}

function valueOf(interp: Interpreter, { name, index }: VariablePart): Value {
  return read(interp, findVariable(interp.scope, name), name, index && toKey(literalOf(index) as string));
}

export const walkFrame: Service = (interp, { name }) => runRoutine((name as Walk).start(interp));
