/**
 * The function that calls a hot proc: `Machine.callProcedure` and `enter`, written out for one proc.
 * It becomes the command's `run`, so V8 sees one JavaScript function calling another, and can inline it.
 */

import type { Procedure } from '../../runtime/commands/procedure.ts';
import type { Writer } from './writer.ts';

export function writeDirectEntry(writer: Writer, { parameters, variadic }: Procedure): string[] {
  const named = variadic ? parameters.length - 1 : parameters.length;
  const required = parameters.slice(0, named).findLastIndex(({ fallback }) => fallback === undefined) + 1;
  const variables = writer.code.bytecode.slots.map(({ local }, slot) => {
    if (slot < required) return `new Variable(args[${slot}])`;
    if (slot < named)
      return `new Variable(args.length > ${slot} ? args[${slot}] : ${writer.constant(parameters[slot].fallback)})`;
    if (slot < parameters.length) return `new Variable(listOf(args.slice(${slot})))`;
    return local ? 'new Variable(undefined)' : 'UNBOUND';
  });
  const unusual = [
    `args.length < ${required}`,
    ...(variadic ? [] : [`args.length > ${named}`]),
    'code.direct !== direct',
    'namespace.shadows !== code.shadows',
    'parent.depth >= interp.recursionLimit',
    'parent.depth >= scheduler.unwindDepth',
    '!step()',
  ];
  return [
    'function direct(interp, name, args) {',
    'const parent = interp.frame, namespace = this.namespace;',
    `if (${unusual.join(' || ')}) return interp.callProcedureCommand(this, name, args);`,
    `const frame = (interp.frame = new Frame(parent, namespace, name, args, undefined, code, [${variables.join(', ')}]));`,
    'const outcome = run(interp, frame);',
    'if (outcome instanceof Completion || frame.tailCall !== undefined || interp.tracesLocals) return settle(interp, frame, outcome);',
    'interp.frame = parent;',
    'return outcome;',
    '}',
  ];
}
