/** Objects, classes and methods, as data. */

import type { Command } from '../../runtime/commands/command.ts';
import type { Outcome } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import type { Namespace } from '../../runtime/namespace.ts';
import { Roster, type Seat } from '../../runtime/roster.ts';
import type { Value } from '../../runtime/values/value.ts';
import type { Call } from './call.ts';
import type { ChainCache } from './chains.ts';
import type { Foundation } from './foundation.ts';

/** What a method does. It belongs to no object or interpreter, so copies and snapshots share it. */
export interface MethodBody {
  /** As `info object methodtype` shows it. */
  readonly type: string;
  /** `name` and `words` are the whole command. The method's arguments come after the first `skip` words. */
  invoke(interp: Interpreter, call: Call, name: Value, words: Value[], skip: number): Outcome;
}

export interface Method {
  readonly exported: boolean;
  /** Missing where `export` or `unexport` only speaks of an inherited method. */
  readonly body: MethodBody | undefined;
}

const NONE: readonly never[] = [];

/** What `oo::objdefine` gives one object, or `oo::define` all the instances of a class. */
export class Definitions {
  methods = new Map<string, Method>();
  mixins: readonly TclClass[] = NONE;
  filters: readonly string[] = NONE;
  variables: readonly string[] = NONE;
  /** The call chains of the objects whose nearest definitions these are. */
  chains: ChainCache | undefined = undefined;

  constructor(readonly object: Instance) {}

  /** By Tcl's convention a method is exported if its name starts in lower case. */
  addMethod(name: string, body: MethodBody, exported = /^[a-z]/.test(name)): void {
    this.methods.set(name, { exported, body });
    this.changed();
  }

  /** Call after any change that could alter a call chain. */
  changed(): void {
    this.chains = undefined;
  }

  setMixins(mixins: readonly TclClass[]): void {
    for (const mixin of this.mixins) mixin.mixedInto.delete(this);
    for (const mixin of mixins) mixin.mixedInto.add(this);
    this.mixins = mixins;
    this.changed();
  }
}

export class TclClass extends Definitions {
  superclasses: readonly TclClass[] = NONE;
  construction: MethodBody | undefined = undefined;
  destruction: MethodBody | undefined = undefined;
  readonly subclasses = new Set<TclClass>();
  readonly instances = new Roster<Instance>();
  readonly mixedInto = new Set<Definitions>();

  override changed(): void {
    this.chains = undefined;
    if (this.subclasses.size + this.mixedInto.size > 0 || !this.instances.isEmpty)
      this.object.foundation.epoch++;
  }

  setSuperclasses(superclasses: readonly TclClass[]): void {
    for (const superclass of this.superclasses) superclass.subclasses.delete(this);
    for (const superclass of superclasses) superclass.subclasses.add(this);
    this.superclasses = superclasses;
    this.changed();
  }

  /** Whether this is `other`, or has it as a superclass or mixin at any remove. */
  reaches(other: TclClass): boolean {
    // Most classes are at the end of a plain line, which needs no set.
    let top: TclClass | undefined = this as TclClass;
    while (top !== undefined && top !== other && top.mixins.length === 0 && top.superclasses.length < 2)
      top = top.superclasses.at(0);
    if (top === undefined || top === other) return top === other;
    const reached = new Set<TclClass>([top]);
    for (const { superclasses, mixins } of reached) {
      for (const superclass of superclasses) reached.add(superclass);
      for (const mixin of mixins) reached.add(mixin);
    }
    return reached.has(other);
  }
}

/** An object. A class is one too, with a `TclClass` beside it. */
export class Instance {
  /** Set as soon as they exist; the root classes are their own classes. */
  command!: Command;
  selfClass!: TclClass;
  /** The command's full name, which outlives the command. */
  name = '';
  /** Its place among its class's instances. */
  seat: Seat<Instance> | undefined = undefined;
  /** Its `my` command, if anything has asked for that. */
  my: Command | undefined = undefined;
  own: Definitions | undefined = undefined;
  asClass: TclClass | undefined = undefined;
  /** Set while a filter runs: calls on the object then skip its filters. */
  filtering = false;
  /** Set once its destructor has been started. */
  destructed = false;
  /** Set when its deletion begins, and when that is over. */
  dying = false;
  dead = false;

  constructor(
    readonly foundation: Foundation,
    readonly namespace: Namespace,
  ) {}

  /** Its name, as a script is given it. */
  get value(): Value {
    return this.command.newcomer?.fullName ?? this.name;
  }

  /** Whether it depends on a class that is gone, as does a copy that a destructor made while the class was deleted. */
  get isOrphan(): boolean {
    const { selfClass, own, asClass } = this;
    const needed = [selfClass, own?.mixins, asClass?.mixins, asClass?.superclasses].flat();
    return needed.some((each) => each?.object.dead);
  }

  obtainOwn(): Definitions {
    return (this.own ??= new Definitions(this));
  }

  setClass(selfClass: TclClass): void {
    this.seat?.leave();
    this.seat = selfClass.instances.add(this);
    this.selfClass = selfClass;
    this.own?.changed();
  }
}
