/** Making and deleting objects. An object lives as long as both its command and its namespace do. */

import { Command, type CommandWatcher } from '../../runtime/commands/command.ts';
import { createCommand, deleteCommand } from '../../runtime/commands/table.ts';
import { attempt, Code, Completion, tclError, type Outcome, type Result } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { reserve } from '../../runtime/meter.ts';
import { Namespace, NamespaceTemplate, splitQualified } from '../../runtime/namespace.ts';
import type { Newcomer } from '../../runtime/newcomer.ts';
import { andThen } from '../../runtime/suspension.ts';
import type { Value } from '../../runtime/values/value.ts';
import { reportInBackground } from '../events/background.ts';
import { deleteNamespace, deleteNewcomer, isInert } from '../namespaces/deletion.ts';
import { Call } from './call.ts';
import { Access, constructorChain, destructorChain } from './chains.ts';
import { ObjectCommand, UNMADE_MY } from './dispatch.ts';
import type { Foundation } from './foundation.ts';
import { Instance, TclClass } from './model.ts';

const OBJECT_BYTES = 1000;

const OBJECT_TEMPLATE = new NamespaceTemplate();
OBJECT_TEMPLATE.commands.set('my', UNMADE_MY);

function freshName(foundation: Foundation, home: Namespace): string {
  for (;;) {
    const name = `Obj${++foundation.lastId}`;
    if (!home.lists(name)) return name;
  }
}

/** The namespace of that name if it can be made, and otherwise one with a fresh name. */
function makeNamespace(foundation: Foundation, wanted: string | undefined): Namespace {
  if (wanted !== undefined) {
    const split = splitQualified(wanted);
    const parent = foundation.interp.namespace.obtainHome(split);
    if (split.tail !== '' && !parent.child(split.tail)) return parent.addChild(split.tail, OBJECT_TEMPLATE);
  }
  const { home } = foundation;
  return home.addChild(freshName(foundation, home), OBJECT_TEMPLATE);
}

/** An object that has no class yet. Without a `name` it is called after its namespace. */
export function allocate(foundation: Foundation, name?: string, namespaceName?: string): Instance {
  reserve(OBJECT_BYTES);
  return name === undefined && namespaceName === undefined
    ? allocateNewcomer(foundation)
    : allocateListed(foundation, name, namespaceName);
}

function allocateListed(foundation: Foundation, name?: string, namespaceName?: string): Instance {
  const split = name === undefined ? undefined : splitQualified(name);
  const home = split && foundation.interp.namespace.obtainHome(split);
  if (split && home?.command(split.tail)) {
    const message = `can't create object "${name}": command already exists with that name`;
    throw tclError(message, 'TCL', 'OO', 'OVERWRITE_OBJECT');
  }
  const namespace = makeNamespace(foundation, namespaceName);
  const object = new Instance(foundation, namespace);
  namespace.setPath(foundation.objectPath);
  takeNamespace(object, true);
  const definition = new ObjectCommand(object, Access.Public);
  takeCommand(
    object,
    createCommand(home ?? (namespace.parent as Namespace), split?.tail ?? namespace.name, definition),
  );
  return object;
}

/** Nothing watches its command or its namespace until they are listed, so delete it through `deleteObject`. */
function allocateNewcomer(foundation: Foundation): Instance {
  const { home, interp } = foundation;
  const name = freshName(foundation, home);
  const namespace = new Namespace(interp, home, name, OBJECT_TEMPLATE);
  const object = (namespace.owner = new Instance(foundation, namespace));
  object.command = new Command(home, name, new ObjectCommand(object, Access.Public));
  object.name = namespace.fullName;
  home.admit(namespace, object.command, finishNewcomer);
  namespace.setPath(foundation.objectPath);
  namespace.resolver = foundation.anyNamespace;
  return object;
}

function finishNewcomer({ namespace, command }: Newcomer): void {
  const object = namespace.owner as Instance;
  takeNamespace(object, false);
  takeCommand(object, command);
  namespace.interp.expectCall(command, namespace.fullName);
}

/** An `ordinary` namespace has only `my` and the usual path, and so resolves names as all others like it do. */
export function takeNamespace(object: Instance, ordinary: boolean): void {
  const { namespace, foundation } = object;
  namespace.owner = object;
  namespace.onDelete = [() => dismantle(object)];
  if (ordinary) namespace.resolver = foundation.anyNamespace;
}

export function takeCommand(object: Instance, command: Command): void {
  object.command = command;
  object.name = command.fullName;
  command.watchers = [new NameWatcher(object)];
}

class NameWatcher implements CommandWatcher {
  constructor(private readonly object: Instance) {}

  renamed(): void {
    this.object.name = this.object.command.fullName;
  }

  deleted(): void {
    if (!this.object.dying) deleteNamespace(this.object.namespace);
  }
}

export function makeClass(object: Instance, superclasses: readonly TclClass[]): TclClass {
  const { namespace, foundation } = object;
  namespace.setPath([...foundation.objectPath, foundation.home]);
  object.asClass = new TclClass(object);
  object.asClass.setSuperclasses(superclasses);
  return object.asClass;
}

/** An instance on which no constructor has run. */
export function instantiate(selfClass: TclClass, name?: string, namespaceName?: string): Instance {
  const { foundation } = selfClass.object;
  const object = allocate(foundation, name, namespaceName);
  object.setClass(selfClass);
  if (isMetaclass(selfClass)) makeClass(object, [foundation.rootClass]);
  return object;
}

export function isMetaclass(candidate: TclClass): boolean {
  return candidate.reaches(candidate.object.foundation.classClass);
}

/** Runs the constructor on all but `skip` of the words. The result is the object's name. */
export function construct(
  interp: Interpreter,
  object: Instance,
  name: Value,
  words: Value[],
  skip: number,
): Outcome {
  const chain = attempt(() => constructorChain(object));
  if (chain instanceof Completion) return keepUnlessFailed(object, chain);
  if (chain.steps.length === 0) return object.value;
  return andThen(
    attempt(() => new Call(object, chain, 0).run(interp, name, words, skip)),
    (result) => keepUnlessFailed(object, result),
  );
}

export function keepUnlessFailed(object: Instance, result: Result): Result {
  if (!(result instanceof Completion)) {
    return object.dying ? tclError('object deleted in constructor', 'TCL', 'OO', 'STILLBORN') : object.value;
  }
  deleteObject(object);
  if (result.code === Code.Error || result.uncatchable !== undefined) return result;
  const error = tclError(result.value);
  error.errorCode = result.errorCode;
  return error;
}

function runDestructor(interp: Interpreter, object: Instance): Outcome {
  if (object.destructed) return '';
  object.destructed = true;
  return attempt(() => {
    const chain = destructorChain(object);
    return chain.steps.length === 0 ? '' : new Call(object, chain, 0).run(interp, '', [], 0);
  });
}

/** Unlike any other way to delete an object, this lets the destructor yield, and gives its result. */
export function destroy(interp: Interpreter, object: Instance): Outcome {
  return andThen(runDestructor(interp, object), (result) => {
    deleteObject(object);
    return result;
  });
}

export function deleteObject(object: Instance): void {
  const { command } = object;
  const isPlain = object.destructed && object.own === undefined && object.asClass === undefined;
  if (command.newcomer !== undefined && isPlain && isInert(object.namespace)) {
    object.dying = object.dead = true;
    object.seat?.leave();
    return deleteNewcomer(command.newcomer);
  }
  command.namespace.listNewcomers();
  deleteCommand(command);
}

/** Runs when the object's namespace is about to be deleted. */
function dismantle(object: Instance): void {
  const { interp } = object.foundation;
  object.dying = true;
  if (object.asClass) deleteDependents(object.asClass);
  if (!object.destructed && !interp.deleted) {
    const result = interp.runNow(() => runDestructor(interp, object));
    if (result instanceof Completion && !result.uncatchable)
      attempt(() => reportInBackground(interp, result));
  }
  object.destructed = true;
  deleteCommand(object.command);
  if (object.my !== undefined) deleteCommand(object.my);
  else if (object.namespace.isBare && object.namespace.template === OBJECT_TEMPLATE)
    object.namespace.dropTemplate();
  else object.namespace.bind('my', undefined);
  object.seat?.leave();
  object.own?.setMixins([]);
  if (object.asClass) unmakeClass(object.asClass);
  object.dead = true;
}

/** Deletes, newest first, whatever has the class as a mixin, a superclass or its class. */
function deleteDependents({ mixedInto, subclasses, instances, object: { foundation } }: TclClass): void {
  const mixers = [...mixedInto];
  const dependents = [
    ...instances.members,
    ...mixers.filter((mixer) => !(mixer instanceof TclClass)).map(({ object }) => object),
    ...[...subclasses].map(({ object }) => object),
    ...mixers.filter((mixer) => mixer instanceof TclClass).map(({ object }) => object),
  ];
  for (const object of dependents.reverse()) {
    const isRoot = object.asClass === foundation.rootClass || object.asClass === foundation.classClass;
    if (!object.dying && !isRoot) deleteObject(object);
  }
}

export function unmakeClass(former: TclClass): void {
  const { rootClass, classClass } = former.object.foundation;
  // A destructor may have made more of them.
  deleteDependents(former);
  former.setMixins([]);
  former.setSuperclasses([]);
  // Neither root class can be without the other.
  if (former === rootClass) deleteCommand(classClass.object.command);
  if (former === classClass) deleteCommand(rootClass.object.command);
}
