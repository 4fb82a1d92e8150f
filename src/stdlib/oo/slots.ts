/**
 * Slots: the definition commands that manage a list, such as `mixin -append A`.
 *
 * Each is an instance of `oo::Slot` with methods `Get` and `Set`, and scripts may make more.
 */

import { tclError, unwrap, type Outcome } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { spendOn } from '../../runtime/meter.ts';
import { runRoutine, type Routine } from '../../runtime/suspension.ts';
import { elementsOf, listOf } from '../../runtime/values/list.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { elementStart } from '../../runtime/variables/lookup.ts';
import { CoreBody, ForwardBody } from './bodies.ts';
import { Call } from './call.ts';
import { Access } from './chains.ts';
import { classBeingDefined, classNamed, monkeyBusiness, ownBeingDefined } from './defining.ts';
import { callMethod } from './dispatch.ts';
import type { Foundation } from './foundation.ts';
import { instantiate, isMetaclass } from './lifetime.ts';
import { TclClass, type Definitions, type Instance } from './model.ts';

const DEFAULT_OPERATION = '--default-operation';

function callSlot(interp: Interpreter, slot: Instance, words: Value[]): Outcome {
  return callMethod(interp, slot, Access.Private, slot.namespace.qualify('my'), words);
}

function* append(interp: Interpreter, slot: Instance, added: Value[]): Routine {
  const members = elementsOf(unwrap(yield callSlot(interp, slot, ['Get'])));
  return yield callSlot(interp, slot, ['Set', listOf(members.concat(added))]);
}

function makeSlotClass({ classClass }: Foundation): TclClass {
  const slotClass = instantiate(classClass, '::oo::Slot').asClass as TclClass;
  const add = (name: string, usage: string, action: ConstructorParameters<typeof CoreBody>[2]): void =>
    slotClass.addMethod(name, new CoreBody(name, usage, action), name.startsWith('-'));
  add('Get', '', () => tclError('unimplemented'));
  add('Set', 'list', () => tclError('unimplemented'));
  add('-set', '?arg ...?', (args, interp, { object }) =>
    callSlot(interp, object, ['Set', listOf(args.slice())]),
  );
  add('-append', '?arg ...?', (args, interp, { object }) => runRoutine(append(interp, object, args)));
  add('-clear', '', (_args, interp, { object }) => callSlot(interp, object, ['Set', '']));
  slotClass.addMethod(DEFAULT_OPERATION, new ForwardBody(['my', '-append']));
  add('unknown', '?arg ...?', (args, interp, { object, chain, index }, name, words) =>
    args.length > 0 && toText(args[0]).startsWith('-') && index + 1 < chain.steps.length
      ? new Call(object, chain, index + 1).run(interp, name, words, words.length - args.length)
      : callSlot(interp, object, [DEFAULT_OPERATION, ...args]),
  );
  slotClass.methods.set('destroy', { exported: false, body: undefined });
  return slotClass;
}

/** What one slot manages. */
interface Contents<Target> {
  /** Whether plain arguments replace the list, rather than add to it. */
  readonly replaces?: boolean;
  get(target: Target): readonly string[];
  set(target: Target, members: string[], interp: Interpreter): void;
}

function namesOf(classes: readonly TclClass[]): string[] {
  return classes.map(({ object }) => object.name);
}

const FILTER: Contents<Definitions> = {
  get: ({ filters }) => filters,
  set(target, filters) {
    target.filters = filters;
    target.changed();
  },
};

const MIXIN: Contents<Definitions> = {
  replaces: true,
  get: ({ mixins }) => namesOf(mixins),
  set(target, names, interp) {
    const mixins = names.map((name) => classNamed(interp, name, 'may only mix in classes'));
    if (target instanceof TclClass && mixins.some((mixin) => mixin.reaches(target))) {
      throw tclError('may not mix a class into itself', 'TCL', 'OO', 'SELF_MIXIN');
    }
    target.setMixins(mixins);
  },
};

const SUPERCLASS: Contents<TclClass> = {
  replaces: true,
  get: ({ superclasses }) => namesOf(superclasses),
  set(target, names, interp) {
    const { rootClass, classClass } = target.object.foundation;
    if (target === rootClass) throw monkeyBusiness('may not modify the superclass of the root object');
    const superclasses: TclClass[] = [];
    for (const name of names) {
      const superclass = classNamed(interp, name, 'only a class can be a superclass');
      if (superclasses.includes(superclass)) {
        throw tclError('class should only be a direct superclass once', 'TCL', 'OO', 'REPETITIOUS');
      }
      if (superclass.reaches(target))
        throw tclError('attempt to form circular dependency graph', 'TCL', 'OO', 'CIRCULARITY');
      superclasses.push(superclass);
    }
    if (names.length === 0)
      superclasses.push(target !== classClass && isMetaclass(target) ? classClass : rootClass);
    target.setSuperclasses(superclasses);
  },
};

const VARIABLE: Contents<Definitions> = {
  get: ({ variables }) => variables,
  set(target, names) {
    for (const name of names) {
      spendOn(name);
      if (!name.includes('::') && elementStart(name) < 0) continue;
      const fault = name.includes('::') ? 'contain namespace separators' : 'refer to an array element';
      throw tclError(
        `invalid declared variable name "${name}": must not ${fault}`,
        'TCL',
        'OO',
        'BAD_DECLVAR',
      );
    }
    target.variables = [...new Set(names)];
    target.changed();
  },
};

export function makeSlots(foundation: Foundation): void {
  const slotClass = makeSlotClass(foundation);
  const add = <Target>(
    name: string,
    targetOf: (interp: Interpreter) => Target,
    contents: Contents<Target>,
  ): void => {
    const own = instantiate(slotClass, `::oo::${name}`).obtainOwn();
    own.addMethod(
      'Get',
      new CoreBody(`${name} Getter`, '', (_args, interp) => listOf(contents.get(targetOf(interp)).slice())),
    );
    own.addMethod(
      'Set',
      new CoreBody(`${name} Setter`, 'list', ([members], interp) => {
        contents.set(targetOf(interp), elementsOf(members).map(toText), interp);
        return '';
      }),
    );
    if (contents.replaces) own.addMethod(DEFAULT_OPERATION, new ForwardBody(['my', '-set']));
  };
  add('define::filter', classBeingDefined, FILTER);
  add('define::mixin', classBeingDefined, MIXIN);
  add('define::superclass', classBeingDefined, SUPERCLASS);
  add('define::variable', classBeingDefined, VARIABLE);
  add('objdefine::filter', ownBeingDefined, FILTER);
  add('objdefine::mixin', ownBeingDefined, MIXIN);
  add('objdefine::variable', ownBeingDefined, VARIABLE);
}
