/** `info object` and `info class`. */

import type { Definition } from '../../runtime/commands/command.ts';
import { command } from '../../runtime/commands/define.ts';
import { choose, wrongArgs } from '../../runtime/commands/usage.ts';
import { tclError, type Completion, type Result } from '../../runtime/completion.ts';
import { matchGlob } from '../../runtime/glob.ts';
import { reserveList } from '../../runtime/meter.ts';
import type { Namespace } from '../../runtime/namespace.ts';
import { listOf } from '../../runtime/values/list.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { inHashOrder } from '../../runtime/variables/hash-order.ts';
import { orderedKeys } from '../arrays/locate.ts';
import { ForwardBody, ScriptBody } from './bodies.ts';
import { Access, buildChain, describeChain, methodNames, type Subject } from './chains.ts';
import { isMetaclass } from './lifetime.ts';
import { findObject, toClass, toObject } from './lookup.ts';
import { Definitions, TclClass, type Instance, type MethodBody } from './model.ts';

function matching(names: readonly string[], pattern: Value | undefined): Value {
  reserveList(names.length);
  return listOf(names.filter((name) => pattern === undefined || matchGlob(toText(pattern), name)));
}

function namesOf(owners: Iterable<Definitions>): string[] {
  return Array.from(owners, ({ object }) => object.name);
}

function noMethod(message: string, name: Value): Completion {
  return tclError(message, 'TCL', 'LOOKUP', 'METHOD', name);
}

function bodyOf({ methods }: Definitions, name: Value): MethodBody {
  const body = methods.get(toText(name))?.body;
  if (body === undefined) throw noMethod(`unknown method "${toText(name)}"`, name);
  return body;
}

const NO_DEFINITION = 'definition not available for this kind of method';

function definitionOf({ procedure: { parameters, body } }: ScriptBody): Value {
  const specifiers = parameters.map(({ name, fallback }) =>
    listOf(fallback === undefined ? [name] : [name, fallback]),
  );
  return listOf([listOf(specifiers), body]);
}

function subjectOf(target: Definitions): Subject {
  return target instanceof TclClass ? { own: undefined, selfClass: target } : target.object;
}

function listMethods(target: Definitions, options: Value[]): Value {
  const chosen = options.map((option) => choose(option, ['-all', '-localprivate', '-private']));
  const scope = chosen.findLast((option) => option !== '-all');
  if (chosen.includes('-all')) return listOf(methodNames(subjectOf(target), scope === undefined));
  const isListed = (name: string): boolean => {
    const method = target.methods.get(name);
    return method?.body !== undefined && (scope === undefined ? method.exported : scope === '-private');
  };
  return listOf(inHashOrder([...target.methods.keys()], isListed));
}

/** The subcommands that both ensembles have. `first` is what the usage calls their first argument. */
function sharedCommands(
  first: string,
  targetOf: (from: Namespace, name: Value) => Definitions,
): Record<string, Definition> {
  const asking = (usage: string, answer: (target: Definitions, args: Value[]) => Result): Definition =>
    command(first + usage, (args, interp) => answer(targetOf(interp.namespace, args[0]), args.slice(1)));
  return {
    call: asking(' methodName', (target, [name]) => {
      const chain = buildChain(subjectOf(target), toText(name), Access.Public);
      return chain.steps.length > 0
        ? listOf(describeChain(chain).map(listOf))
        : tclError('cannot construct any call chain');
    }),
    definition: asking(' methodName', (target, [name]) => {
      const body = bodyOf(target, name);
      return body instanceof ScriptBody ? definitionOf(body) : noMethod(NO_DEFINITION, name);
    }),
    filters: asking('', ({ filters }) => listOf(filters.slice())),
    forward: asking(' methodName', (target, [name]) => {
      const body = bodyOf(target, name);
      if (body instanceof ForwardBody) return listOf(body.prefix.slice());
      return noMethod('prefix argument list not available for this kind of method', name);
    }),
    methods: asking(' ?-option value ...?', listMethods),
    methodtype: asking(' methodName', (target, [name]) => bodyOf(target, name).type),
    mixins: asking('', ({ mixins }) => listOf(namesOf(mixins))),
    variables: asking('', ({ variables }) => listOf(variables.slice())),
  };
}

function isOfType({ own, selfClass }: Instance, type: TclClass): boolean {
  return selfClass.reaches(type) || isMixedWith(own, type);
}

function isMixedWith(own: Definitions | undefined, type: TclClass): boolean {
  return own?.mixins.some((mixin) => mixin.reaches(type)) ?? false;
}

const isa = command('category objName ?arg ...?', (args, { namespace }, name) => {
  const category = choose(args[0], ['class', 'metaclass', 'mixin', 'object', 'typeof'], 'category');
  const takesClass = category === 'mixin' || category === 'typeof';
  if (args.length !== (takesClass ? 3 : 2))
    return wrongArgs(name, takesClass ? 'objName className' : 'objName', [category]);
  const object = findObject(namespace, args[1]);
  if (object === undefined) return 0;
  if (takesClass) {
    const type = findObject(namespace, args[2])?.asClass;
    return type && (category === 'mixin' ? isMixedWith(object.own, type) : object.selfClass.reaches(type))
      ? 1
      : 0;
  }
  const { asClass } = object;
  return category === 'object' || (asClass && (category === 'class' || isMetaclass(asClass))) ? 1 : 0;
});

export const objectQueries: Record<string, Definition> = {
  // Asking must not give an object definitions of its own, or it would stop sharing its class's call chains.
  ...sharedCommands('objName', (from, name) => {
    const object = toObject(from, name);
    return object.own ?? new Definitions(object);
  }),
  class: command('objName ?className?', (args, { namespace }) => {
    const object = toObject(namespace, args[0]);
    if (args.length === 1) return object.selfClass.object.name;
    return isOfType(object, toClass(namespace, args[1])) ? 1 : 0;
  }),
  isa,
  namespace: command('objName', ([name], { namespace }) => toObject(namespace, name).namespace.fullName),
  vars: command('objName ?pattern?', ([name, pattern], { namespace }) => {
    const { variables } = toObject(namespace, name).namespace;
    return matching(
      orderedKeys(variables, (key) => variables.get(key)?.follow().isSet === true).map(toText),
      pattern,
    );
  }),
};

function specialMethod(
  pick: (target: TclClass) => MethodBody | undefined,
  show: (body: ScriptBody) => Value,
): Definition {
  return command('className', ([name], { namespace }) => {
    const body = pick(toClass(namespace, name));
    if (body === undefined) return '';
    return body instanceof ScriptBody ? show(body) : tclError(NO_DEFINITION, 'TCL', 'OO', 'METHOD_TYPE');
  });
}

export const classQueries: Record<string, Definition> = {
  ...sharedCommands('className', toClass),
  constructor: specialMethod(({ construction }) => construction, definitionOf),
  destructor: specialMethod(
    ({ destruction }) => destruction,
    ({ procedure }) => procedure.body,
  ),
  instances: command('className ?pattern?', ([name, pattern], { namespace }) => {
    const { instances, mixedInto } = toClass(namespace, name);
    const mixers = [...mixedInto].filter((mixer) => !(mixer instanceof TclClass)).map(({ object }) => object);
    const objects = mixers.length === 0 ? instances.members : [...new Set([...instances.members, ...mixers])];
    return matching(
      objects.map((object) => object.name),
      pattern,
    );
  }),
  subclasses: command('className ?pattern?', ([name, pattern], { namespace }) => {
    const { subclasses, mixedInto } = toClass(namespace, name);
    return matching(
      namesOf([...subclasses, ...[...mixedInto].filter((mixer) => mixer instanceof TclClass)]),
      pattern,
    );
  }),
  superclasses: command('className', ([name], { namespace }) =>
    listOf(namesOf(toClass(namespace, name).superclasses)),
  ),
};
