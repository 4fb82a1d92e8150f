/** The commands of definition scripts, except those that manage a list, which are in `slots.ts`. */

import type { Definition } from '../../runtime/commands/command.ts';
import { command } from '../../runtime/commands/define.ts';
import { tclError } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { spendOn } from '../../runtime/meter.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { ForwardBody, ScriptBody } from './bodies.ts';
import {
  classBeingDefined,
  classNamed,
  defineSelf,
  monkeyBusiness,
  objectBeingDefined,
  ownBeingDefined,
} from './defining.ts';
import { isMetaclass, makeClass, unmakeClass } from './lifetime.ts';
import type { Definitions, Method } from './model.ts';

function existingMethod({ methods }: Definitions, name: string): Method {
  const method = methods.get(name);
  if (method !== undefined) return method;
  throw tclError(`method ${name} does not exist`, 'TCL', 'LOOKUP', 'METHOD', name);
}

/** A command that changes what `targetOf` finds. */
function changing<Target extends Definitions>(
  targetOf: (interp: Interpreter) => Target,
  usage: string,
  change: (target: Target, args: Value[]) => void,
): Definition {
  return command(usage, (args, interp) => {
    const target = targetOf(interp);
    target.changed();
    change(target, args);
    return '';
  });
}

/** The commands that `oo::define` and `oo::objdefine` both have. */
function methodCommands(targetOf: (interp: Interpreter) => Definitions): Record<string, Definition> {
  const exporter = (exported: boolean): Definition =>
    changing(targetOf, 'name ?name ...?', ({ methods }, names) => {
      for (const name of names.map(toText)) {
        spendOn(name);
        methods.set(name, { exported, body: methods.get(name)?.body });
      }
    });
  return {
    deletemethod: changing(targetOf, 'name ?name ...?', (target, names) => {
      for (const name of names.map(toText)) {
        existingMethod(target, name);
        target.methods.delete(name);
      }
    }),
    export: exporter(true),
    forward: changing(targetOf, 'name cmdName ?arg ...?', (target, args) =>
      target.addMethod(toText(args[0]), new ForwardBody(args.slice(1))),
    ),
    method: changing(targetOf, 'name args body', (target, [name, parameters, script]) =>
      target.addMethod(toText(name), new ScriptBody(parameters, script)),
    ),
    renamemethod: changing(targetOf, 'oldName newName', (target, names) => {
      const [oldName, newName] = names.map(toText);
      const method = existingMethod(target, oldName);
      if (oldName === newName)
        throw tclError('cannot rename method to itself', 'TCL', 'OO', 'RENAME_TO_SELF');
      if (target.methods.has(newName))
        throw tclError(`method called ${newName} already exists`, 'TCL', 'OO', 'RENAME_OVER');
      target.methods.set(newName, method).delete(oldName);
    }),
    unexport: exporter(false),
  };
}

/** An empty constructor or destructor is none at all. */
function bodyUnlessEmpty(parameters: Value, script: Value): ScriptBody | undefined {
  return toText(script) === '' ? undefined : new ScriptBody(parameters, script);
}

const changeClass = command('className', ([name], interp) => {
  const object = objectBeingDefined(interp);
  const { rootClass, classClass } = object.foundation;
  if (object.asClass === rootClass)
    return monkeyBusiness('may not modify the class of the root object class');
  if (object.asClass === classClass)
    return monkeyBusiness('may not modify the class of the class of classes');
  const selfClass = classNamed(interp, name, 'the class of an object must be a class');
  if (selfClass === object.asClass)
    return monkeyBusiness('may not change classes into an instance of themselves');
  object.setClass(selfClass);
  const { asClass } = object;
  if (isMetaclass(selfClass)) {
    if (asClass === undefined) makeClass(object, [rootClass]);
  } else if (asClass !== undefined) {
    object.asClass = undefined;
    unmakeClass(asClass);
  }
  return '';
});

export const classDefinitions: Record<string, Definition> = {
  ...methodCommands(classBeingDefined),
  constructor: changing(classBeingDefined, 'arguments body', (target, [parameters, script]) => {
    target.construction = bodyUnlessEmpty(parameters, script);
  }),
  destructor: changing(classBeingDefined, 'body', (target, [script]) => {
    target.destruction = bodyUnlessEmpty('', script);
  }),
  self: defineSelf,
};

export const objectDefinitions: Record<string, Definition> = {
  ...methodCommands(ownBeingDefined),
  class: changeClass,
};
