/**
 * The function that calls a hot proc: `Machine.callProcedure` and `enter`, written out for one proc.
 * It becomes the command's `run`, so V8 sees one JavaScript function calling another.
 *
 * For a short proc, making the frame costs more than the body. So if it has no loop, the body is written into
 * this function, with its scalars in registers and no frame at all until it calls something. Even then the
 * locals stay packed in one array, unless a callee looks at them.
 */

import { INSTRUCTIONS, Op } from '../../compiler/opcodes.ts';
import { Procedure } from '../../runtime/commands/procedure.ts';
import { isAbsolute } from '../../runtime/namespace.ts';
import type { Coverage } from './coverage.ts';
import type { Region } from './plan.ts';
import type { VariableWriter } from './variables.ts';
import { isCompletion, type Listing, type Writer } from './writer.ts';

/** Whether a region is a whole proc, all of whose variables can be reached without a frame. */
export function hasPlainSlots({ code, start, end, needsFrame }: Region, { live }: Coverage): boolean {
  const { ops, bytecode, kind } = code;
  if (!(kind instanceof Procedure) || needsFrame || start > 0 || end < ops.length) return false;
  if (kind.parameters.some((_, slot) => bytecode.slots[slot].hasLink)) return false;
  return [...live].every((pc) => {
    if (INSTRUCTIONS[ops[pc] as Op].operands[0] !== 'slot') return true;
    const { name, local, linked, hasLink } = bytecode.slots[ops[pc + 1]];
    return (local ? linked === hasLink : isAbsolute(name)) && !code.hasSurprised(pc);
  });
}

export function canBeFrameless(region: Region, coverage: Coverage): boolean {
  return hasPlainSlots(region, coverage) && [...coverage.live].every((pc) => region.code.ops[pc] !== Op.Loop);
}

/** A command's `run` is given no namespace, and may have been kept past a newer translation or compilation. */
export const CHOOSE_NAMESPACE = [
  'if (namespace === undefined) {',
  'namespace = this.namespace;',
  'if (code.call !== call || namespace.shadows !== code.shadows) return interp.callProcedureCommand(this, name, args);',
  '}',
];

export const NEW_FRAME = 'pushFrame(interp, namespace, name, args, context, code, undefined)';

/** The value that each slot starts with. The arguments are in `args`, unless `count` and `argument` spell them otherwise. */
export function initialValues(
  writer: Writer,
  { parameters, variadic }: Procedure,
  count = 'args.length',
  argument = (at: number): string => `args[${at}]`,
): string[] {
  return writer.code.bytecode.slots.map((_, slot) => {
    if (slot >= parameters.length) return 'undefined';
    if (variadic && slot === parameters.length - 1) return `listOf(wordsAfter(args, ${slot}))`;
    const { fallback } = parameters[slot];
    return fallback === undefined
      ? argument(slot)
      : `${count} > ${slot} ? ${argument(slot)} : ${writer.constant(fallback)}`;
  });
}

function opening({ parameters, variadic, required }: Procedure): string[] {
  const named = variadic ? parameters.length - 1 : parameters.length;
  const unusual = [
    variadic
      ? `args.length < ${required}`
      : required === named
        ? `args.length !== ${named}`
        : `args.length < ${required} || args.length > ${named}`,
    'shadows !== code.shadows',
    'parent.depth >= interp.recursionLimit',
    'parent.depth >= scheduler.unwindDepth',
    '!step(interp)',
  ];
  return [
    'function call(interp, name, args, namespace, context) {',
    ...CHOOSE_NAMESPACE,
    'const parent = interp.top.frame, shadows = namespace.shadows;',
    `if (${unusual.join(' || ')}) return interp.callWithFrame(code.kind, namespace, name, args, context);`,
  ];
}

export function framedEntry(writer: Writer, procedure: Procedure): string[] {
  const { slots } = writer.code.bytecode;
  const variables = initialValues(writer, procedure).map((value, slot) =>
    slots[slot].local ? `new Variable(${value})` : 'UNBOUND',
  );
  return [
    ...opening(procedure),
    `const frame = pushFrame(interp, namespace, name, args, context, code, [${variables.join(', ')}]);`,
    'const outcome = run(interp, frame);',
    `if (${isCompletion('outcome')} || frame.tailCall !== undefined || interp.tracesLocals) return settle(interp, frame, outcome);`,
    'interp.top.frame = parent;',
    'return outcome;',
    '}',
  ];
}

/** `variables` has written the body. `handled` is the operands that a handler may need. */
export function framelessEntry(
  variables: VariableWriter,
  procedure: Procedure,
  declarations: string,
  handled: string,
): Listing {
  const { writer } = variables;
  const locals = variables.declarations(initialValues(writer, procedure));
  return [
    ...opening(procedure),
    `let frame, pc = 0, at = 0, failed = -1, error, ${[declarations, ...locals].join(', ')};`,
    'try { replay: {',
    writer,
    '} } catch (thrown) { error = toCompletion(thrown); }',
    `frame ??= ${NEW_FRAME};`,
    `frame.packed = ${variables.packed};`,
    `if (error) return settle(interp, frame, leave(frame, pc, ${handled}, error));`,
    writer.replay(writer.code.bytecode.maxDepth),
    'return settle(interp, frame, TO_VM);',
    '}',
  ];
}
