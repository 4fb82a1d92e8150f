/**
 * Procs that only compute a value.
 *
 * A proc is *pure* if the code that has run so far writes nothing but its own locals, and calls nothing but pure
 * procs. It becomes a plain function of its arguments, which calls its kin with no frames at all:
 *
 *     function pure(interp, namespace, room, count, p0) {
 *       if (p0 < 2) return p0;
 *       ...
 *     }
 *
 * Whatever needs a frame (an error, a failed guard, code that was left out, a limit) makes it give `undefined`, and
 * so each of its pure callers. Nothing has changed yet, so the outermost call starts again in the ordinary way.
 *
 * V8 never inlines a function into itself. So a proc that calls itself is written twice, and the twins call each other.
 * They leave it to `pure` to check the arguments, and that the name still means this proc.
 *
 * Other code that calls such a function keeps its own locals in registers meanwhile.
 */

import type { Slot } from '../../compiler/bytecode.ts';
import { AtLevel } from '../../compiler/inline/finders.ts';
import { INSTRUCTIONS, isNamedCall, isProbe, Op } from '../../compiler/opcodes.ts';
import type { CallSite } from '../../runtime/commands/call-site.ts';
import type { Operation } from '../../runtime/commands/command.ts';
import { Procedure } from '../../runtime/commands/procedure.ts';
import { meter } from '../../runtime/meter.ts';
import type { Executable } from '../executable.ts';
import type { Coverage } from './coverage.ts';
import { CHOOSE_NAMESPACE, hasPlainSlots, initialValues } from './entry.ts';
import type { Region } from './plan.ts';
import type { VariableWriter } from './variables.ts';
import { numbered, type Listing, type Writer } from './writer.ts';

/** A proc with loops must have been called this often. Otherwise V8's work on the loop that is running is wasted. */
const CALLS_TO_LOOP = 10;
const MOST_PARAMETERS = 64;

export const PURE_STEP = 'if (--meter.fuel < 0 && !mayGoOn()) return;';

/**
 * V8 puts off an operation without effects, such as changing a string's case, until its result is used, even if that is
 * in every turn of a loop. A way back to its interpreter needs all live values, and a call that is never made is one.
 */
export const BEFORE_PURE_LOOP = 'if (meter.fuel < 0 && !mayGoOn()) return;';

const READS = [Op.Load, Op.Borrow, Op.Lend, Op.Exists, Op.LoadElement, Op.BorrowElement, Op.ExistsElement];

/** The code that a call site last led to, if that was a proc's. */
export function calleeAt({ command }: CallSite): Executable | undefined {
  if (!(command?.definition instanceof Procedure) || command.wrapped) return undefined;
  return command.definition.compiled as Executable | undefined;
}

function isOwn({ local, hasLink }: Slot): boolean {
  return local && !hasLink;
}

/** Whether a region would be pure if its callees were. Stress mode tries it wherever it can. */
export function isPureItself(region: Region, coverage: Coverage): boolean {
  const { ops, constants, bytecode, kind, calls, engine } = region.code;
  if (!meter.isRepeatable || !hasPlainSlots(region, coverage)) return false;
  const { variadic, parameters } = kind as Procedure;
  if (variadic || parameters.length > MOST_PARAMETERS) return false;
  return [...coverage.live].every((pc) => {
    const op = ops[pc] as Op;
    if (op === Op.Service || op === Op.InvokeValue || isProbe(ops, pc)) return false;
    if (op === Op.Loop) return calls >= CALLS_TO_LOOP || engine.mode === 'stress';
    if (op === Op.Operate && !(constants[ops[pc + 2]] as Operation).writes) return true;
    if (op === Op.Link) return !(constants[ops[pc + 2]] instanceof AtLevel);
    return (
      INSTRUCTIONS[op].operands[0] !== 'slot' || READS.includes(op) || isOwn(bytecode.slots[ops[pc + 1]])
    );
  });
}

function leadsToPure({ ops, sites, engine }: Executable, pc: number): boolean {
  return engine.mode === 'stress' || calleeAt(sites[ops[pc + 1]])?.regions?.[0].isPure === true;
}

export function callsOnlyPure(code: Executable, { live }: Coverage): boolean {
  return [...live].every((pc) => !isNamedCall(code.ops[pc]) || leadsToPure(code, pc));
}

/** Whether code that is not pure itself may bet that the instruction at `pc` calls a pure proc, and so needs no frame. */
export function isPureCall(code: Executable, pc: number): boolean {
  return code.ops[pc] === Op.Invoke && !code.hasSurprised(pc) && meter.isRepeatable && leadsToPure(code, pc);
}

/** How many calls may yet be nested in `frame`, as pure ones. */
function roomIn(frame: string): string {
  return `(meter.isRepeatable ? interp.recursionLimit - ${frame}.depth : 0)`;
}

function commandAt(writer: Writer, site: CallSite): string {
  return `(u = interp.commandAt(${writer.constant(site)}, namespace))`;
}

/** Whether the instruction at `pc` has so far called the proc itself, with all its arguments. */
function recursAt(code: Executable, pc: number): boolean {
  const { ops, sites, kind } = code;
  return (
    isNamedCall(ops[pc]) &&
    calleeAt(sites[ops[pc + 1]]) === code &&
    ops[pc + 2] === (kind as Procedure).parameters.length
  );
}

function callWith(writer: Writer, site: CallSite, args: readonly string[]): string {
  if (writer.pure && recursAt(writer.code, writer.pc))
    return `twin(${['interp, namespace, room - 1', ...args].join(', ')})`;
  const room = writer.pure ? 'room - 1' : writer.frameless ? `${roomIn('parent')} - 1` : roomIn('frame');
  return `${commandAt(writer, site)}.run.pure?.(${['interp, u.namespace', room, args.length, ...args].join(', ')})`;
}

export function writePureCall(writer: Writer, site: CallSite, count: number): void {
  const call = callWith(writer, site, writer.popArguments(count));
  if (writer.pure) writer.line(`if ((t = ${call}) === undefined) return;`);
  else
    writer.line(`x = stepsTaken(); if ((t = ${call}) === undefined) { takeBackSteps(x); ${writer.bail()} }`);
  writer.compute('t');
}

/** A proc that calls itself last is a loop. */
export function writePureTailCall(writer: Writer, site: CallSite, count: number): void {
  const args = writer.popArguments(count);
  if (!recursAt(writer.code, writer.pc)) return writer.line(`return ${callWith(writer, site, args)};`);
  writer.line(`${args.map((js, at) => `p${at} = ${js}; `).join('')}continue again;`);
}

/** `variables` has written the body. */
export function pureEntry(variables: VariableWriter, { live }: Coverage, declarations: string): Listing {
  const { writer } = variables;
  const { ops, sites, kind } = writer.code;
  const { parameters, required } = kind as Procedure;
  const recursions = [...live].filter((pc) => recursAt(writer.code, pc));
  const unfit = [
    `count < ${required} || count > ${parameters.length} || namespace.shadows !== code.shadows`,
    ...variables.lossesOfSpelling,
    ...recursions.map(
      (pc) => `${commandAt(writer, sites[ops[pc + 1]])}.run !== call || u.namespace !== namespace`,
    ),
  ];
  const names = numbered('p', parameters.length);
  const values = initialValues(writer, kind as Procedure, 'count', (at) => names[at]);
  const body = (starts: readonly string[]): Listing => [
    'if (room <= 0) return;',
    'again: for (;;) {',
    PURE_STEP,
    `let ${[declarations, ...variables.declarations(starts)].join(', ')};`,
    writer,
    '}',
  ];
  const twin = (own: string, other: string): Listing => [
    `function ${own}(${['interp, namespace, room', ...names].join(', ')}) {`,
    `const twin = ${other};`,
    ...body(values.map((value, slot) => names[slot] ?? value)),
    '}',
  ];
  const recurs = recursions.length > 0;
  const args = parameters.map((_, at) => `args[${at}]`);
  return [
    ...(recurs ? [...twin('even', 'odd'), ...twin('odd', 'even')] : []),
    `function pure(${['interp, namespace, room, count', ...names].join(', ')}) {`,
    'let u;',
    `if (${unfit.join(' || ')}) return;`,
    'try {',
    ...(recurs
      ? [`return even(${['interp, namespace, room', ...values.slice(0, names.length)].join(', ')});`]
      : body(values)),
    '} catch {}',
    '}',
    'function call(interp, name, args, namespace, context) {',
    ...CHOOSE_NAMESPACE,
    `const steps = stepsTaken(), room = ${roomIn('interp.top.frame')};`,
    `const result = pure(${['interp, namespace, room, args.length', ...args].join(', ')});`,
    'if (result !== undefined) return result;',
    'region.pureCallFailed(takeBackSteps(steps));',
    'return interp.callWithFrame(code.kind, namespace, name, args, context);',
    '}',
    'call.pure = pure;',
  ];
}
