/**
 * Turns a region of bytecode into a JavaScript function.
 *
 * Loops become `for (;;)` and each forward jump breaks out of a labelled block that ends at its target.
 * To start in the middle, tests at the top of each level break to the right place:
 *
 *     b4: {
 *       if (entering !== undefined) { if (e4) { entering = undefined; e4 = false; break b4; } }
 *       ...                       // before the loop
 *     }
 *     l4: for (;;) { ... }
 *
 * Only the normal flow is translated. An error, a `yield` or a failed guard puts the operands back in the
 * frame and returns, and `execution.ts` carries on just as it does for the VM.
 */

import { isProbe, nextPc, Op } from '../../compiler/opcodes.ts';
import { Procedure } from '../../runtime/commands/procedure.ts';
import type { Call, Tier } from '../executable.ts';
import { NEVER_GO_ON, type Coverage } from './coverage.ts';
import type { Loop } from './cuts.ts';
import { canBeFrameless, framedEntry, framelessEntry } from './entry.ts';
import { REPLAYABLE, writeInstruction } from './instructions.ts';
import type { Region } from './plan.ts';
import { BEFORE_PURE_LOOP, pureEntry } from './pure.ts';
import { Registers } from './registers.ts';
import { instantiate } from './support.ts';
import { VariableWriter } from './variables.ts';
import { Form, numbered, Writer, type Listing } from './writer.ts';

export interface Translation {
  readonly run: Tier;
  readonly call: Call | undefined;
}

/** In stress mode, every so many instructions has a guard that fails now and then. */
const STRESS_SPACING = 3;

/** What may come between the making of a NaN, or the reading of an unset register, and the check for it. */
const ARITHMETIC = [Op.Push, Op.Load, Op.Add, Op.Subtract, Op.Arithmetic, Op.Compare, Op.JumpUnlessCompare];

class Translator {
  private readonly writer: Writer;
  readonly variables: VariableWriter;
  private readonly labels: ReadonlySet<number>;
  private readonly handlerStarts: ReadonlySet<number>;
  private readonly loopsByHead: ReadonlyMap<number, Loop>;

  constructor(
    private readonly region: Region,
    private readonly coverage: Coverage,
    private readonly registers: Map<Loop, Registers | undefined>,
    constants: Map<unknown, string>,
    form: Form,
    own?: Registers,
  ) {
    const { code, start, end, loops } = region;
    this.writer = new Writer(code, constants, form);
    this.variables = new VariableWriter(this.writer);
    this.handlerStarts = new Set(code.bytecode.handlers.map((handler) => handler.start));
    this.loopsByHead = new Map(
      loops.filter(({ back }) => coverage.live.has(back)).map((loop) => [loop.head, loop]),
    );
    this.variables.registers = own;
    this.writer.replays = this.writer.frameless;
    this.labels = this.writer.frameless
      ? coverage.targets
      : new Set([...coverage.targets, ...coverage.entries]);
    this.level(start, end, undefined);
    if (end < code.ops.length)
      this.writer.line(`return leave(frame, ${end}, ${this.writer.saved()}, RESELECT);`);
  }

  /** The pcs of one level of nesting: its own instructions, and the heads of the loops directly inside it. */
  private *members(start: number, end: number, own: Loop | undefined): Generator<[number, Loop | undefined]> {
    for (let pc = start; pc < end;) {
      const loop = pc === own?.head ? undefined : this.loopsByHead.get(pc);
      if (loop !== undefined || this.coverage.has(pc)) yield [pc, loop];
      pc = nextPc(this.region.code.ops, loop?.back ?? pc);
    }
  }

  private level(start: number, end: number, own: Loop | undefined): void {
    const { writer, region, coverage } = this;
    const { ops, bytecode } = region.code;
    const members = [...this.members(start, end, own)];
    const labelled = members.filter(([pc, loop]) => (loop || this.labels.has(pc)) && pc !== own?.head);
    if (labelled.length > 0)
      writer.line(
        labelled
          .map(([pc]) => `b${pc}: {`)
          .reverse()
          .join(' '),
      );
    const switchboard = writer.reserveLine();
    const cases: string[] = [];
    const throughout = writer.facts.lasting(0);

    let replayable = false;
    let flows = true;
    for (const [pc, loop] of members) {
      const isLabel = loop !== undefined || this.labels.has(pc);
      const isRestart =
        !writer.pure && (isLabel || this.handlerStarts.has(pc) || (writer.replays && !replayable));
      if (isLabel || isRestart) writer.settle();
      if (isLabel && pc !== own?.head) {
        if (flows) writer.headFor(pc);
        writer.line('}');
        writer.facts.arriveAt(pc, throughout);
        writer.isPacked = false;
        if (!writer.frameless) cases.push(...this.waysIn(pc, loop));
      }
      flows = loop === undefined && !coverage.exits.has(pc) && !NEVER_GO_ON.includes(ops[pc]);
      // Code after a jump is reached only by another jump or a handler, each of which leaves a settled stack.
      if (isLabel || writer.depth !== bytecode.depths[pc]) writer.assumeSettled(bytecode.depths[pc]);
      if (isRestart && writer.replays) writer.line(`at = ${pc};`);
      writer.begin(pc);
      if (loop !== undefined) {
        this.loop(loop);
        continue;
      }
      if (coverage.exits.has(pc)) {
        writer.line(`region.exitTaken(); ${writer.handOver()}`);
        writer.assumeSettled(0);
        continue;
      }
      const op = ops[pc] as Op;
      if (region.code.engine.mode === 'stress' && !writer.pure && pc % STRESS_SPACING === 0)
        writer.line(`if (flinch()) ${writer.handOver()}`);
      if (!ARITHMETIC.includes(op)) writer.checkAll();
      writeInstruction(writer, this.variables, region);
      replayable = REPLAYABLE.has(op) && !isProbe(ops, pc);
    }
    if (cases.length > 0) writer.lines[switchboard] = `if (entering !== undefined) { ${cases.join(' ')} }`;
  }

  /** How a frame that starts at the label `pc`, or inside the loop there, gets to it. */
  private waysIn(pc: number, loop: Loop | undefined): string[] {
    const { writer, coverage } = this;
    const inner = [...coverage.entries].filter((entry) => loop && entry > pc && entry <= loop.back);
    const onward =
      inner.length > 0 ? [`if (${inner.map((entry) => `e${entry}`).join(' || ')}) break b${pc};`] : [];
    if (!coverage.entries.has(pc)) return onward;
    // It comes by none of the paths, and has to be checked for what they have in common.
    if (this.region.knowsNothingAtEntries) writer.facts.clear();
    const { doubts } = writer.facts;
    const guard =
      doubts.length > 0
        ? `if (${doubts.join(' || ')}) { at = ${pc}; region.entryFailed(); break replay; } `
        : '';
    return [
      `if (e${pc}) { entering = undefined; e${pc} = false; ${guard}${writer.facts.hints}break b${pc}; }`,
      ...onward,
    ];
  }

  private loop(loop: Loop): void {
    const { writer, variables } = this;
    if (variables.registers === undefined && !this.registers.has(loop))
      this.registers.set(loop, Registers.for(writer.code, loop, this.coverage));
    const registers = variables.registers === undefined ? this.registers.get(loop) : undefined;
    writer.line('{');
    if (registers) variables.openRegisters(registers, loop);
    if (this.region.knowsNothingAtEntries) writer.facts.clear();
    else if (registers) variables.expectIntegers(loop);
    variables.expectTurns(loop);
    if (writer.pure) writer.line(BEFORE_PURE_LOOP);
    writer.line(`l${loop.head}: for (;;) {`);
    this.level(loop.head, nextPc(writer.code.ops, loop.back), loop);
    writer.line('}');
    if (registers) variables.closeRegisters(loop);
    writer.line('}');
  }
}

export interface Generated {
  readonly lines: readonly string[];
  /** The pc that each line came from, or -1. */
  readonly linePcs: readonly number[];
  readonly constants: ReadonlyMap<unknown, string>;
}

export function generate(region: Region, coverage: Coverage): Generated {
  const registers = new Map<Loop, Registers | undefined>();
  const constants = new Map<unknown, string>();
  const write = (form: Form, own?: Registers): VariableWriter => {
    const { variables } = new Translator(region, coverage, registers, constants, form, own);
    return variables.retyped ? write(form, own) : variables;
  };
  const { code, start, end } = region;
  const { depths, handlers } = code.bytecode;
  const maxDepth = Math.max(...depths.slice(start, end)) + 2;
  const open = handlers.filter((handler) => handler.start < end && handler.end > start);
  const handlerDepth = Math.min(maxDepth, Math.max(0, ...open.map((handler) => depths[handler.start])));
  const handled = `[${numbered('s', handlerDepth).join(', ')}]`;
  const declarations = ['t, u, x', ...['s', 'a', 'd'].flatMap((prefix) => numbered(prefix, maxDepth))].join(
    ', ',
  );

  const procedure = start === 0 && code.kind instanceof Procedure ? code.kind : undefined;
  let call: Listing | undefined;
  if (procedure && region.isPure)
    call = pureEntry(write(Form.Pure, Registers.forPure(code, coverage)), coverage, declarations);
  else if (procedure && canBeFrameless(region, coverage)) {
    const body = write(Form.Frameless, Registers.forFrameless(code, coverage));
    call = framelessEntry(body, procedure, declarations, handled);
  }
  // The few calls of such a proc that do get a frame are left to the VM.
  if (call !== undefined && coverage.entries.size === 1 && code.engine.mode === 'hot')
    return flatten(['const run = dispatch;', ...call], constants);

  const variables = write(Form.Framed);
  const { writer } = variables;
  call ??= procedure ? framedEntry(writer, procedure) : ['const call = undefined;'];
  const closing = [
    `} catch (thrown) { return interrupt(frame, pc, ${handled}, toCompletion(thrown)); }`,
    '}',
  ];
  return flatten(
    [...opening(variables, [...coverage.entries], declarations), writer, ...closing, ...call],
    constants,
  );
}

function flatten(listing: Listing, constants: Generated['constants']): Generated {
  return {
    lines: listing.flatMap((part) => (typeof part === 'string' ? part : part.lines)),
    linePcs: listing.flatMap((part) => (typeof part === 'string' ? -1 : part.linePcs)),
    constants,
  };
}

function opening({ writer, locals }: VariableWriter, entries: number[], declarations: string): string[] {
  const entryDepth = Math.max(...entries.map((entry) => writer.code.bytecode.depths[entry]));
  const operands = numbered('s', entryDepth).map((name, at) => `${name} = t[${at}];`);
  return [
    'function run(interp, frame) {',
    'const variables = frame.variables, namespace = frame.namespace, shadows = namespace.shadows;',
    ...[...locals].map((slot) => `const v${slot} = variables[${slot}];`),
    `let entering = true, pc = frame.pc, ${declarations};`,
    `let ${entries.map((pc) => `e${pc} = pc === ${pc}`).join(', ')};`,
    ...(entryDepth > 0 ? [`if ((t = frame.stack) !== undefined) { ${operands.join(' ')} }`] : []),
    'try {',
  ];
}

/** `undefined` where generating code is forbidden. */
export function translate(region: Region, coverage: Coverage): Translation | undefined {
  return instantiate(region, () => generate(region, coverage));
}
