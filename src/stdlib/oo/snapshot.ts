/**
 * Carrying objects into spawned interpreters.
 *
 * Their namespaces, variables and commands are copied like any others, and method bodies are shared.
 * What is left is the web between objects, which is frozen here with numbers in place of references.
 */

import type { Command } from '../../runtime/commands/command.ts';
import type { Namespace } from '../../runtime/namespace.ts';
import { cannotSnapshot } from '../../runtime/snapshot.ts';
import type { Foundation } from './foundation.ts';
import { takeCommand, takeNamespace } from './lifetime.ts';
import { Instance, TclClass, type Definitions } from './model.ts';

/** Gives frozen details to the copy of an object, given all the copies. */
type Thaw<Target> = (copy: Target, copies: readonly Instance[]) => void;
type Numbers = ReadonlyMap<Instance, number>;

/** Every object, with each class ahead of its subclasses and instances in their order. */
function allObjects({ rootClass }: Foundation): Instance[] {
  const classes = new Set([rootClass]);
  for (const { subclasses } of classes) for (const subclass of subclasses) classes.add(subclass);
  return [...classes].flatMap(({ instances }) => instances.members);
}

function freezeClasses(
  classes: readonly TclClass[],
  numbers: Numbers,
): (copies: readonly Instance[]) => TclClass[] {
  const frozen = classes.map(({ object }) => numbers.get(object) as number);
  return (copies) => frozen.map((number) => copies[number].asClass as TclClass);
}

function freezeDefinitions(original: Definitions, numbers: Numbers): Thaw<Definitions> {
  const { filters, variables } = original;
  const methods = new Map(original.methods);
  const mixins = freezeClasses(original.mixins, numbers);
  return (copy, copies) => {
    copy.methods = new Map(methods);
    copy.filters = filters;
    copy.variables = variables;
    copy.setMixins(mixins(copies));
  };
}

function freezeClass(original: TclClass, numbers: Numbers): Thaw<TclClass> {
  const { construction, destruction } = original;
  const definitions = freezeDefinitions(original, numbers);
  const superclasses = freezeClasses(original.superclasses, numbers);
  return (copy, copies) => {
    definitions(copy, copies);
    copy.construction = construction;
    copy.destruction = destruction;
    copy.setSuperclasses(superclasses(copies));
  };
}

function freezeObject(original: Instance, numbers: Numbers): Thaw<Instance> {
  const { name } = original;
  if (original.destructed) throw cannotSnapshot(`object "${name}" while it is being destroyed`);
  const selfClass = freezeClasses([original.selfClass], numbers);
  const own = original.own && freezeDefinitions(original.own, numbers);
  const asClass = original.asClass && freezeClass(original.asClass, numbers);
  return (copy, copies) => {
    takeCommand(copy, copy.foundation.interp.global.findCommand(name) as Command);
    copy.setClass(selfClass(copies)[0]);
    own?.(copy.obtainOwn(), copies);
    asClass?.(copy.asClass as TclClass, copies);
  };
}

/** Returns how to fill a spawned interpreter's empty foundation. */
export function snapshotObjects(original: Foundation): (foundation: Foundation) => Foundation {
  const { lastId } = original;
  const objects = original.rootClass.object.dying ? [] : allObjects(original);
  const numbers = new Map(objects.map((object, number) => [object, number]));
  const roots = freezeClasses(objects.length > 0 ? [original.rootClass, original.classClass] : [], numbers);
  const thaws = objects.map((object) => freezeObject(object, numbers));
  const shells = objects.map(({ namespace, asClass }) => ({
    fullName: namespace.fullName,
    ordinary: namespace.resolver === original.anyNamespace,
    isClass: asClass !== undefined,
  }));
  return (foundation) => {
    const copies = shells.map(({ fullName, ordinary, isClass }) => {
      const copy = new Instance(foundation, foundation.interp.global.findNamespace(fullName) as Namespace);
      takeNamespace(copy, ordinary);
      if (isClass) copy.asClass = new TclClass(copy);
      return copy;
    });
    copies.forEach((copy, number) => thaws[number](copy, copies));
    [foundation.rootClass, foundation.classClass] = roots(copies);
    foundation.lastId = lastId;
    return foundation;
  };
}
