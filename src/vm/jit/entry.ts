/**
 * The function that calls a hot proc: `Machine.callProcedure` and `enter`, written out for one proc.
 * A wrapper of it becomes the command's `run`, so V8 sees one JavaScript function calling another.
 *
 * For a short proc, making the frame costs more than the body. So if it has no loop and only plain
 * scalars, the body is written into this function, with its locals in registers and no frame at all
 * until it calls something. Even then the locals stay packed in one array, unless a callee looks at them.
 */

import { INSTRUCTIONS, Op } from '../../compiler/opcodes.ts';
import type { Procedure } from '../../runtime/commands/procedure.ts';
import type { Coverage } from './coverage.ts';
import type { Region } from './plan.ts';
import { FIT_FOR_REGISTERS } from './variables.ts';
import { numbered, type Writer } from './writer.ts';

export function canBeFrameless({ code, end, needsFrame }: Region, { live }: Coverage): boolean {
  const { ops, bytecode } = code;
  if (needsFrame || end < ops.length || bytecode.handlers.some(({ start }) => live.has(start))) return false;
  return [...live].every((pc) => {
    const op = ops[pc] as Op;
    if (INSTRUCTIONS[op].operands[0] !== 'slot') return op !== Op.Service && op !== Op.Loop;
    const { local, linked } = bytecode.slots[ops[pc + 1]];
    return FIT_FOR_REGISTERS.includes(op) && local && !linked;
  });
}

export const NEW_FRAME =
  '(interp.frame = new Frame(parent, namespace, name, words, context, code, undefined))';

/** The value that each slot starts with. */
function initialValues(writer: Writer, { parameters, variadic }: Procedure): string[] {
  return writer.code.bytecode.slots.map((_, slot) => {
    if (slot >= parameters.length) return 'undefined';
    if (variadic && slot === parameters.length - 1) return `listOf(wordsAfter(args, ${slot}))`;
    const { fallback } = parameters[slot];
    return fallback === undefined
      ? `args[${slot}]`
      : `args.length > ${slot} ? args[${slot}] : ${writer.constant(fallback)}`;
  });
}

function opening({ parameters, variadic }: Procedure): string[] {
  const named = variadic ? parameters.length - 1 : parameters.length;
  const required = parameters.slice(0, named).findLastIndex(({ fallback }) => fallback === undefined) + 1;
  const unusual = [
    variadic
      ? `args.length < ${required}`
      : required === named
        ? `args.length !== ${named}`
        : `args.length < ${required} || args.length > ${named}`,
    'shadows !== code.shadows',
    'parent.depth >= interp.recursionLimit',
    'parent.depth >= scheduler.unwindDepth',
    '!step()',
  ];
  return [
    'function direct(interp, name, args) {',
    'return code.call === call ? call(interp, this.namespace, name, args, undefined, args) : interp.callProcedureCommand(this, name, args);',
    '}',
    'function call(interp, namespace, name, args, context, words) {',
    'const parent = interp.frame, shadows = namespace.shadows;',
    `if (${unusual.join(' || ')}) return interp.callWithFrame(code.kind, namespace, name, args, context, words);`,
  ];
}

export function framedEntry(writer: Writer, procedure: Procedure): string[] {
  const { slots } = writer.code.bytecode;
  const variables = initialValues(writer, procedure).map((value, slot) =>
    slots[slot].local ? `new Variable(${value})` : 'UNBOUND',
  );
  return [
    ...opening(procedure),
    `const frame = (interp.frame = new Frame(parent, namespace, name, words, context, code, [${variables.join(', ')}]));`,
    'const outcome = run(interp, frame);',
    'if (outcome instanceof Completion || frame.tailCall !== undefined || interp.tracesLocals) return settle(interp, frame, outcome);',
    'interp.frame = parent;',
    'return outcome;',
    '}',
  ];
}

/** `writer` holds the body, written with every local in a register. */
export function framelessEntry(writer: Writer, procedure: Procedure, declarations: string): string[] {
  const { slots, maxDepth } = writer.code.bytecode;
  const registers = initialValues(writer, procedure).map((value, slot) => `, r${slot} = ${value}`);
  return [
    ...opening(procedure),
    `let frame, pc = 0, at = 0, failed = -1, error, ${declarations}${registers.join('')};`,
    'try { replay: {',
    ...writer.lines,
    '} } catch (thrown) { error = toCompletion(thrown); }',
    `frame ??= ${NEW_FRAME};`,
    `frame.packed = [${numbered('r', slots.length).join(', ')}];`,
    `return settle(interp, frame, error ? leave(frame, pc, [], error) : replayFrom(region, frame, at, failed, [${numbered('s', maxDepth).join(', ')}]));`,
    '}',
  ];
}
