/** From parsed commands and words to bytecode. The commands with a syntax of their own are in `inline/`. */

import type { Procedure } from '../runtime/commands/procedure.ts';
import { tclError, type Completion } from '../runtime/completion.ts';
import { spend } from '../runtime/meter.ts';
import type { Shadows } from '../runtime/namespace.ts';
import { nestsDeeper } from '../runtime/values/list-syntax.ts';
import { toKey } from '../runtime/values/value.ts';
import { gridKeyOr } from '../runtime/variables/grid.ts';
import { Assembler } from './assembler.ts';
import { MATH_PREFIX, type Builtin, type Builtins } from './builtins.ts';
import {
  Label,
  type Boundary,
  type Bytecode,
  type Handler,
  type Service,
  type Slot,
  type Source,
  type Span,
} from './bytecode.ts';
import { compileExpanded, inlineExpanded } from './expansion.ts';
import { inlineFunction } from './inline/functions.ts';
import { inlinePlanned, inlineOperation } from './inline/plans.ts';
import { literalValue } from './literals.ts';
import { intern } from './names.ts';
import { joinedKey, joinerOf } from './joined-keys.ts';
import { numberedName } from './numbered-names.ts';
import { Op } from './opcodes.ts';
import {
  literalOf,
  MAX_NESTING,
  parseScript,
  SyntaxFault,
  TOO_NESTED,
  type ParsedCommand,
  type ParsedScript,
  type Part,
  type VariablePart,
  type Word,
} from './parser.ts';
import { coordinatesOf } from './places.ts';
import { compileShaped } from './word-shapes.ts';

/** What an inlined command left on the stack. One that declines must not have emitted anything. */
export const enum Left {
  Declined,
  Nothing,
  Result,
}

/** Compiles a command from its arguments. If its result is not `wanted` it may leave nothing; nothing stands for "". */
export type SyntaxInline = (
  compiler: Compiler,
  args: readonly Word[],
  wanted: boolean,
  builtin: Builtin,
) => Left;

export interface Environment {
  readonly builtins: Builtins;
  readonly shadows: Shadows;
  readonly probes?: Probes;
}

/** Lets a tool compile counters into the code, so that code without them pays nothing. */
export interface Probes {
  /** What to call each time that the command at this offset starts. */
  command?(source: Source, offset: number): (() => void) | undefined;
  /** What to call each time that this proc, lambda or method starts. */
  procedure?(procedure: Procedure): (() => void) | undefined;
}

/** The jumps that `break` and `continue` become. */
interface Exits {
  readonly onBreak?: Label;
  readonly onContinue?: Label;
}

/** When tclsh runs a literal body as a script of its own, which shows in stack traces. In a direct command it always does. */
export const enum Separate {
  Never,
  OutsideProcs,
  Always,
}

/** Deeper bodies are left to be compiled when they run, which keeps compiling linear and its stack shallow. */
const MAX_INLINE_NESTING = 100;

/** Beyond this many, slots are found through a hash table. */
const SLOTS_SEARCHED = 6;

export class Compiler extends Assembler {
  readonly slots: Slot[] = [];
  readonly sites: string[] = [];
  readonly handlers: Handler[] = [];
  readonly spans: Span[] = [];
  readonly inlined: string[] = [];
  private shadowed: Set<string> | undefined = undefined;
  /** The innermost loop, unless a `catch` lies in between. */
  exits: Exits | undefined = undefined;
  /** Whether a `catch` or `try` is open, which has to see a `return`. */
  catching = false;
  /** Whether tclsh would be running the current command straight from its text, as it does a main script. */
  direct = false;
  /** Hears of syntax errors as they are compiled. */
  onFault: ((message: string, offset: number) => void) | undefined = undefined;

  /** Hears of each command that is not inlined. */
  onCall: ((words: readonly Word[]) => void) | undefined = undefined;

  private slotNumbers: Map<string, number> | undefined = undefined;
  private span: Span | undefined = undefined;
  private boundary: Boundary | undefined = undefined;
  private bodyNesting = 0;
  private inSeparateBody = false;

  constructor(
    readonly source: Source,
    private readonly environment: Environment,
    readonly isProcedure: boolean,
  ) {
    super();
  }

  finish(restAt?: number): Bytecode {
    this.emit(Op.Return);
    const { source, ops, depths, maxDepth, constants, slots, sites, handlers, spans, inlined, shadowed } =
      this;
    return {
      source,
      ops,
      depths,
      maxDepth,
      constants,
      slots,
      sites,
      handlers,
      spans,
      inlined,
      shadowed,
      restAt,
    };
  }

  slot(name: string): number {
    const { slots } = this;
    if (this.slotNumbers !== undefined) return this.slotNumbers.get(name) ?? this.addSlot(name);
    for (let slot = 0; slot < slots.length; slot++) if (slots[slot].name === name) return slot;
    return this.addSlot(name);
  }

  addSlot(name: string): number {
    const slot =
      this.slots.push({
        name: intern(this.source.piece(name)),
        local: this.isProcedure && !name.includes('::'),
        linked: false,
        hasLink: false,
        seenIn: undefined,
        epoch: 0,
        meaning: 0,
      }) - 1;
    if (slot === SLOTS_SEARCHED) this.slotNumbers = numberSlots(this.slots);
    else if (this.slotNumbers?.has(name) === false) this.slotNumbers.set(name, slot);
    return slot;
  }

  service(service: Service, count: number): void {
    this.emit(Op.Service, this.constant(service), count);
  }

  /** Calls a function for its effect alone. */
  probe(action: (() => void) | undefined): void {
    if (action === undefined) return;
    this.apply(action, 0);
    this.emit(Op.Pop);
  }

  // Scripts and commands

  script(start: number, end: number, wanted: boolean): void {
    // Each hundred levels would be scanned again, on the way to the recursion limit.
    if (this.bodyNesting === MAX_INLINE_NESTING && nestsDeeper(this.source.text, start, end, MAX_NESTING))
      return this.fault(new SyntaxFault(TOO_NESTED, start, false), wanted);
    this.parsed(parseScript(this.source.text, start, end), wanted);
  }

  parsed({ commands, fault }: ParsedScript, wanted: boolean): void {
    if (fault === undefined) return this.commands(commands, wanted);
    this.commands(commands, false);
    this.fault(fault, wanted);
  }

  /** A syntax error is raised only when it is reached. */
  fault({ message, offset, commandStart }: SyntaxFault, wanted: boolean): void {
    const span = this.open(commandStart, offset + 1, wanted);
    this.raise(message, offset, () => syntaxError(message));
    if (!wanted) this.emit(Op.Pop);
    this.close(span);
  }

  raise(message: string, offset: number, error: () => Completion): void {
    this.onFault?.(message, offset);
    this.service(error, 0);
  }

  private commands(commands: readonly ParsedCommand[], wanted: boolean): void {
    for (let at = 0; at < commands.length; at++)
      this.command(commands[at], wanted && at === commands.length - 1);
    if (wanted && commands.length === 0) this.push('');
  }

  private open(start: number, end: number, wanted: boolean): Span {
    const { pc, span: parent, boundary } = this;
    const braced = this.bodyNesting > 0;
    const span: Span = {
      startPc: pc,
      endPc: pc,
      start,
      end,
      parent,
      boundary,
      braced,
      wanted,
      inlined: undefined,
      remark: undefined,
      location: undefined,
    };
    this.spans.push(span);
    this.boundary = this.direct ? { note: undefined, start: 0 } : undefined;
    return (this.span = span);
  }

  private close(span: Span): void {
    // Every command needs an instruction of its own for a detour to replace.
    if (this.pc === span.startPc) this.emit(Op.Nop);
    span.endPc = this.pc;
    this.span = span.parent;
    this.boundary = span.boundary;
  }

  /** Gives the current command a `Remark` on the instructions since `startPc`. */
  remark(startPc: number, text: string): void {
    const { span } = this;
    if (span !== undefined) span.remark = { startPc, endPc: this.pc, text, next: span.remark };
  }

  private command({ start, end, words }: ParsedCommand, wanted: boolean): void {
    const span = this.open(start, end, wanted);
    spend(words.length * 100);
    this.probe(this.environment.probes?.command?.(this.source, start));
    const left = words.some(isExpanded)
      ? inlineExpanded(this, words, wanted) || compileExpanded(this, words)
      : this.inline(words, wanted) || this.invoke(words);
    if (wanted && left === Left.Nothing) this.push('');
    if (!wanted && left === Left.Result) this.emit(Op.Pop);
    this.close(span);
  }

  private invoke(words: readonly Word[]): Left {
    const name = words[0].literal;
    this.onCall?.(words);
    if (name === undefined) {
      for (const word of words) this.word(word);
      this.emit(Op.InvokeValue, words.length - 1);
      return Left.Result;
    }
    const site = this.sites.push(name) - 1;
    // Nothing may run between lending a draft and the call.
    let lastScript = words.length - 1;
    while (lastScript > 0 && !mayRunScript(words[lastScript])) lastScript--;
    for (let at = 1; at < words.length; at++) {
      const { parts } = words[at];
      if (at > lastScript && parts.length === 1 && isScalar(parts[0]))
        this.emit(Op.Lend, this.slot(parts[0].name), site, at - 1);
      else this.word(words[at]);
    }
    this.emit(Op.Invoke, site, words.length - 1);
    return Left.Result;
  }

  invokeNamed(name: string, count: number): void {
    this.emit(Op.Invoke, this.sites.push(name) - 1, count);
  }

  // Inlining

  builtin(name: string, secondWord?: string): Builtin | undefined {
    const builtin = this.environment.builtins.find(name, secondWord);
    if (builtin === undefined) return undefined;
    const { shadows } = this.environment;
    const { key } = builtin.whole && shadows.has(builtin.whole.key) ? builtin.whole : builtin;
    if (!shadows.has(key)) return builtin;
    (this.shadowed ??= new Set()).add(key);
    return undefined;
  }

  /** Records that the current command is right only while `builtin` keeps its meaning. */
  relyOn({ key, whole }: Builtin): void {
    if (whole !== undefined) this.relyOn(whole);
    if (!this.inlined.includes(key)) this.inlined.push(key);
    const { span } = this;
    // V8 would give an empty array room for seventeen at its first push.
    if (span !== undefined && span.inlined?.push(key) === undefined) span.inlined = [key];
  }

  private inline(words: readonly Word[], wanted: boolean): Left {
    const name = words[0].literal;
    const builtin = name === undefined ? undefined : this.builtin(name, words[1]?.literal);
    if (builtin === undefined || this.bodyNesting > MAX_INLINE_NESTING) return Left.Declined;
    // Outside an expression, a math function may have to return its argument as it is spelled.
    if (builtin.key.includes(MATH_PREFIX)) return Left.Declined;
    const args = words.slice(builtin.subcommand === undefined ? 1 : 2);
    const { inline, plan, operation } = builtin.definition;
    let left = builtin.syntax?.(this, args, wanted, builtin) ?? Left.Declined;
    if (plan !== undefined) left ||= inlinePlanned(this, args, builtin);
    if (operation !== undefined) left ||= inlineOperation(this, args, builtin.definition);
    if (inline !== undefined) left ||= inlineFunction(this, args, wanted, inline);
    if (left !== Left.Declined) this.relyOn(builtin);
    return left;
  }

  isSeparate(separate: Separate): boolean {
    if (this.direct || separate === Separate.Always) return true;
    return separate === Separate.OutsideProcs && (!this.isProcedure || this.inSeparateBody);
  }

  /** Compiles something written inside a literal word. If it is separate, `note` names it in stack traces. */
  inside(word: Word, note: string | undefined, separate: Separate, compile: () => void): void {
    const { boundary, direct, inSeparateBody } = this;
    this.boundary = this.isSeparate(separate) ? { note, start: word.textStart } : undefined;
    this.inSeparateBody ||= this.boundary !== undefined;
    this.direct = false;
    this.bodyNesting++;
    compile();
    this.bodyNesting--;
    this.direct = direct;
    this.inSeparateBody = inSeparateBody;
    this.boundary = boundary;
  }

  body(word: Word, wanted: boolean, note?: string, separate = Separate.Never): void {
    this.inside(word, note, separate, () => this.script(word.textStart, word.textEnd, wanted));
  }

  /** Compiles something from which `break` and `continue` go to `exits`, whether inlined or raised by a callee. */
  withExits(exits: Exits, compile: () => void): void {
    const outer = this.exits;
    const start = this.pc;
    this.exits = exits;
    for (const label of [exits.onBreak, exits.onContinue])
      if (label && label.depth < 0) label.depth = this.depth;
    compile();
    this.handlers.push({
      start,
      end: this.pc,
      onAny: undefined,
      onBreak: exits.onBreak,
      onContinue: exits.onContinue,
    });
    this.exits = outer;
  }

  /** Compiles something that leaves a value, so that it leaves its `Result` however it ends. */
  caught(compile: () => void): void {
    const { exits, catching, pc: start } = this;
    const onAny = new Label();
    this.exits = undefined;
    this.catching = true;
    compile();
    this.handlers.push({ start, end: this.pc, onAny, onBreak: undefined, onContinue: undefined });
    this.place(onAny);
    this.exits = exits;
    this.catching = catching;
  }

  // Words

  /** Only then is it worth looking at the shape of a word. */
  get mayRepeat(): boolean {
    return this.isProcedure || this.exits !== undefined;
  }

  word(word: Word): void {
    if (word.literal !== undefined) return this.push(literalValue(word.literal, this.source, word));
    compileShaped(this, word.parts);
  }

  parts(parts: readonly Part[], isKey = false): void {
    const literal = literalOf(parts);
    if (literal !== undefined) return this.push(toKey(intern(this.source.piece(literal))));
    const key = this.mayRepeat ? joinedKey(parts, this.source, isKey) : undefined;
    const spell = this.mayRepeat ? numberedName(parts, this.source, key?.join) : undefined;
    const operands = spell ? parts.slice(1) : (key?.substituted ?? parts);
    for (const part of operands) this.part(part);
    const join = spell ?? key?.join;
    if (join) this.apply(join, operands.length);
    else if (parts.length > 1) this.emit(Op.Concat, parts.length);
  }

  /** The key of an array element. */
  index(parts: readonly Part[]): void {
    const coordinates = coordinatesOf(parts);
    if (coordinates === undefined) return this.parts(parts, true);
    for (const coordinate of coordinates) this.parts([coordinate]);
    this.apply(gridKeyOr(joinerOf(['', ',', ''])), 2);
  }

  part(part: Part): void {
    if (typeof part === 'string') this.push(this.source.piece(part));
    else if (part.kind === 'script') this.commands(part.commands, true);
    else if (part.index === undefined) this.emit(Op.Load, this.slot(part.name));
    else {
      this.index(part.index);
      this.emit(Op.LoadElement, this.slot(part.name));
    }
  }
}

/** A parameter may be repeated, and then the first counts. */
function numberSlots(slots: readonly Slot[]): Map<string, number> {
  return new Map(slots.map(({ name }, slot) => [name, slot] as const).reverse());
}

export function syntaxError(message: string): Completion {
  return message === TOO_NESTED ? tclError(message, 'TCL', 'LIMIT', 'STACK') : tclError(message);
}

function isExpanded({ expand }: Word): boolean {
  return expand;
}

function mayRunScript({ parts }: Word): boolean {
  for (let at = 0; at < parts.length; at++)
    if (typeof parts[at] !== 'string' && !isScalar(parts[at])) return true;
  return false;
}

function isScalar(part: Part): part is VariablePart {
  return typeof part !== 'string' && part.kind === 'variable' && part.index === undefined;
}

/** Whether a word can be compiled where it stands, as a body or an expression. */
export function isInPlace(word: Word | undefined): boolean {
  return word !== undefined && word.textStart >= 0;
}
