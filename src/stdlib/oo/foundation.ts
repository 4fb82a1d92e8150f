/** What all the objects of one interpreter share. */

import type { Interpreter, StateKey } from '../../runtime/interpreter.ts';
import { Namespace, NamespaceTemplate } from '../../runtime/namespace.ts';
import { ANY_MY } from './dispatch.ts';
import type { TclClass } from './model.ts';
import { snapshotObjects } from './snapshot.ts';

export class Foundation {
  /** `oo::object` and `oo::class`. */
  rootClass!: TclClass;
  classClass!: TclClass;
  /** Changes whenever a cached call chain may be wrong. */
  epoch = 0;
  /** The number in the last name such as `::oo::Obj12`. */
  lastId = 0;
  private helpers: readonly Namespace[] = [];
  private standIn: Namespace | undefined = undefined;

  constructor(readonly interp: Interpreter) {}

  /** Resolves command names as the namespace of any ordinary object does, so that they all share call sites. */
  get anyNamespace(): Namespace {
    const { objectPath, interp } = this;
    if (this.standIn?.path === objectPath) return this.standIn;
    const template = new NamespaceTemplate();
    template.commands.set('my', ANY_MY);
    this.standIn = new Namespace(interp, interp.global, '', template);
    this.standIn.setPath(objectPath);
    return (this.standIn.resolver = this.standIn);
  }

  /** `::oo`, made anew if a script has deleted it. */
  get home(): Namespace {
    return this.interp.global.child('oo') ?? this.interp.global.addChild('oo');
  }

  /** The namespace path of an object, on which it finds `self` and `next`. */
  get objectPath(): readonly Namespace[] {
    if (this.helpers[0]?.deleted !== false) {
      const helpers = this.home.child('Helpers');
      this.helpers = helpers ? [helpers] : [];
    }
    return this.helpers;
  }
}

export const foundationKey: StateKey<Foundation> = {
  create: (interp) => new Foundation(interp),
  snapshot(foundation) {
    const restore = snapshotObjects(foundation);
    return (spawned) => restore(new Foundation(spawned));
  },
};
