/** `tcl::unsupported::disassemble`, which lists tclvm's own bytecode for a script or a body. */

import type { Bytecode } from '../../compiler/bytecode.ts';
import { listInstructions } from '../../compiler/disassembler.ts';
import { command } from '../../runtime/commands/define.ts';
import { originOf } from '../../runtime/commands/imported.ts';
import { Procedure } from '../../runtime/commands/procedure.ts';
import { choose, wrongArgs } from '../../runtime/commands/usage.ts';
import { tclError } from '../../runtime/completion.ts';
import type { Namespace } from '../../runtime/namespace.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { Kind } from '../../vm/engine.ts';
import type { Machine } from '../../vm/machine.ts';
import { ScriptBody } from '../oo/bodies.ts';
import { toClass, toObject } from '../oo/lookup.ts';
import type { Definitions, MethodBody } from '../oo/model.ts';
import { toLambda } from './lambdas.ts';

const OPERANDS = {
  constructor: ['className'],
  destructor: ['className'],
  lambda: ['lambdaTerm'],
  method: ['className', 'methodName'],
  objmethod: ['objectName', 'methodName'],
  proc: ['procName'],
  script: ['script'],
};

type BodyType = Exclude<keyof typeof OPERANDS, 'script'>;

function scriptOf(body: MethodBody, noun: string): Procedure {
  if (body instanceof ScriptBody) return body.procedure;
  throw tclError(
    `body not available for this kind of ${noun}`,
    'TCL',
    'OPERATION',
    'DISASSEMBLE',
    'METHODTYPE',
  );
}

function methodOf(definitions: Definitions | undefined, name: Value): Procedure {
  const body = definitions?.methods.get(toText(name))?.body;
  if (body === undefined) throw tclError(`unknown method "${toText(name)}"`, 'TCL', 'LOOKUP', 'METHOD', name);
  return scriptOf(body, 'method');
}

function procedureOf(from: Namespace, type: BodyType, [name, method]: readonly Value[]): Procedure {
  switch (type) {
    case 'lambda':
      return toLambda(name).procedure;
    case 'method':
      return methodOf(toClass(from, name), method);
    case 'objmethod':
      return methodOf(toObject(from, name).own, method);
    case 'proc': {
      const found = from.findCommand(toText(name));
      const definition = found && originOf(found).definition;
      if (definition instanceof Procedure) return definition;
      throw tclError(`"${toText(name)}" isn't a procedure`, 'TCL', 'LOOKUP', 'PROC', name);
    }
    default: {
      const body = toClass(from, name)[type === 'constructor' ? 'construction' : 'destruction'];
      if (body !== undefined) return scriptOf(body, type);
      const message = `"${toText(name)}" has no defined ${type}`;
      throw tclError(message, 'TCL', 'OPERATION', 'DISASSEMBLE', type.toUpperCase());
    }
  }
}

function listing(bytecode: Bytecode): string {
  return listInstructions(bytecode).reduce((all, { text }) => `${all}${text}\n`, '');
}

export const disassemble = command('type ...', ([word, ...operands], interp, name) => {
  const type = choose(word, Object.keys(OPERANDS) as (keyof typeof OPERANDS)[], 'type');
  if (operands.length !== OPERANDS[type].length) return wrongArgs(name, OPERANDS[type].join(' '), [type]);
  const { engine, namespace } = interp as Machine;
  const code =
    type === 'script'
      ? engine.codeFor(operands[0], Kind.Script, namespace.shadows)
      : engine.codeOfProcedure(procedureOf(namespace, type, operands), namespace.shadows);
  return listing(code.bytecode);
});
