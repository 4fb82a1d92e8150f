/**
 * Call chains: the implementations that one method call may run, in the order that `next` visits them.
 *
 * First come the filters, then whatever is reached through a mixin, then the object's own method and
 * those of its classes. An implementation that is reached twice stands as late as it can. Chains are
 * cached, and objects with no definitions of their own share those of their class.
 */

import type { Procedure } from '../../runtime/commands/procedure.ts';
import { spend } from '../../runtime/meter.ts';
import { NameMap } from '../../runtime/name-map.ts';
import type { Value } from '../../runtime/values/value.ts';
import { wordsOf, NO_WORDS } from '../../runtime/values/words.ts';
import { TclClass, type Definitions, type Instance, type MethodBody } from './model.ts';

export interface Step {
  readonly name: string;
  readonly body: MethodBody;
  readonly declarer: Definitions;
  /** For a filter, whoever named it as one. */
  readonly filterOf: Definitions | undefined;
}

type ChainKind = 'method' | 'unknown' | 'constructor' | 'destructor';

/** How a call is made; a sum of these. */
export const enum Access {
  Public = 0,
  /** Through `my`, which sees unexported methods. */
  Private = 1,
  /** From within a filter. */
  Unfiltered = 2,
}

export interface Chain {
  readonly kind: ChainKind;
  readonly access: number;
  readonly steps: readonly Step[];
  /** The first step's script, once it has run, if calling the method comes to no more than calling that. */
  procedure: Procedure | undefined;
  /** The method's name, as a call's frame shows it. */
  readonly leading: readonly Value[];
}

/** The definitions that apply to an object. Without `own`, they are those of any instance of the class. */
export interface Subject {
  readonly own: Definitions | undefined;
  readonly selfClass: TclClass;
}

class ChainBuilder {
  readonly steps: Step[] = [];
  private name = '';
  private kind: ChainKind = 'method';
  private filterOf: Definitions | undefined = undefined;
  /** Whether this pass takes what is reached through a mixin, or all the rest. */
  private mixinPass = false;

  constructor(private readonly subject: Subject) {}

  /** Adds the implementations of one method, and tells whether there were any. */
  add(kind: ChainKind, name: string, mustBeExported: boolean, filterOf?: Definitions): boolean {
    const { own, selfClass } = this.subject;
    const before = this.steps.length;
    const method = own?.methods.get(name);
    if (mustBeExported && method?.exported === false) return false;
    const undecided = mustBeExported && method === undefined;
    this.kind = kind;
    this.name = name;
    this.filterOf = filterOf;
    for (const mixinPass of [true, false]) {
      this.mixinPass = mixinPass;
      for (const mixin of own?.mixins ?? []) this.visit(mixin, true, undecided);
      if (own && method?.body && !mixinPass) this.append(own, method.body);
      this.visit(selfClass, false, undecided);
    }
    return this.steps.length > before;
  }

  /** On each line of inheritance, the first class to mention a method decides whether it is exported. */
  private visit(declarer: TclClass, mixed: boolean, undecided: boolean): void {
    const { kind } = this;
    spend(16);
    for (const mixin of declarer.mixins) this.visit(mixin, true, undecided);
    const method = kind === 'method' ? declarer.methods.get(this.name) : undefined;
    if (undecided && method?.exported === false) return;
    const body =
      kind === 'constructor'
        ? declarer.construction
        : kind === 'destructor'
          ? declarer.destruction
          : method?.body;
    if (body !== undefined && mixed === this.mixinPass) this.append(declarer, body);
    for (const superclass of declarer.superclasses)
      this.visit(superclass, mixed, undecided && method === undefined);
  }

  private append(declarer: Definitions, body: MethodBody): void {
    const { name, filterOf, steps } = this;
    const known = steps.findIndex(
      (step) => step.declarer === declarer && step.name === name && !step.filterOf === !filterOf,
    );
    steps.push(known < 0 ? { name, body, declarer, filterOf } : steps.splice(known, 1)[0]);
  }

  addFilters(): void {
    const { own, selfClass } = this.subject;
    const done = new Set<string>();
    const visit = (declarer: TclClass, mixed: boolean, mixinPass: boolean): void => {
      spend(16);
      for (const mixin of declarer.mixins) visit(mixin, true, mixinPass);
      for (const name of mixed === mixinPass ? declarer.filters : []) {
        if (!done.has(name)) this.add('method', name, false, declarer);
        done.add(name);
      }
      for (const superclass of declarer.superclasses) visit(superclass, mixed, mixinPass);
    };
    for (const mixin of own?.mixins ?? []) visit(mixin, true, true);
    for (const name of own?.filters ?? []) this.add('method', name, false, own);
    visit(selfClass, false, true);
    visit(selfClass, false, false);
  }
}

/** With no `name`, or one that has no implementation, the chain is that of `unknown`; without that, it is empty. */
export function buildChain(subject: Subject, name: string | undefined, access: number): Chain {
  const builder = new ChainBuilder(subject);
  const { steps } = builder;
  if (name !== undefined) {
    if ((access & Access.Unfiltered) === 0) builder.addFilters();
    if (builder.add('method', name, (access & Access.Private) === 0))
      return { kind: 'method', access, steps, procedure: undefined, leading: wordsOf(name) };
  }
  return {
    kind: 'unknown',
    access,
    steps: builder.add('method', 'unknown', false) ? steps : [],
    procedure: undefined,
    leading: NO_WORDS,
  };
}

/** An object's own mixins have no part in its construction or destruction. */
function buildSpecialChain({ selfClass }: Subject, kind: ChainKind): Chain {
  const builder = new ChainBuilder({ own: undefined, selfClass });
  builder.add(kind, `<${kind}>`, false);
  return { kind, access: Access.Private, steps: builder.steps, procedure: undefined, leading: NO_WORDS };
}

export class ChainCache {
  /** By access, and then by name. */
  readonly methods: (NameMap<Chain> | undefined)[] = [undefined, undefined, undefined, undefined];
  construction: Chain | undefined = undefined;
  destruction: Chain | undefined = undefined;

  constructor(readonly epoch: number) {}
}

export function cacheOf({ own, selfClass, foundation }: Instance): ChainCache {
  const holder = own ?? selfClass;
  const { chains } = holder;
  return chains !== undefined && chains.epoch === foundation.epoch
    ? chains
    : (holder.chains = new ChainCache(foundation.epoch));
}

export function methodChain(object: Instance, name: string, access: number): Chain {
  const chains = (cacheOf(object).methods[access] ??= new NameMap<Chain>());
  return chains.get(name) ?? chains.add(name, buildChain(object, name, access));
}

export function constructorChain(object: Instance): Chain {
  return (cacheOf(object).construction ??= buildSpecialChain(object, 'constructor'));
}

export function destructorChain(object: Instance): Chain {
  return (cacheOf(object).destruction ??= buildSpecialChain(object, 'destructor'));
}

/** The sorted names of the methods that can be called. */
export function methodNames({ own, selfClass }: Subject, exportedOnly: boolean): string[] {
  const visible = new Map<string, boolean>();
  const implemented = new Set<string>();
  const seen = new Set<Definitions>();
  const note = ({ methods }: Definitions): void => {
    spend(8 * (methods.size + 1));
    for (const [name, { exported, body }] of methods) {
      if (!visible.has(name)) visible.set(name, exported || !exportedOnly);
      if (body !== undefined) implemented.add(name);
    }
  };
  const visit = (declarer: TclClass): void => {
    if (seen.has(declarer)) return;
    seen.add(declarer);
    declarer.mixins.forEach(visit);
    note(declarer);
    declarer.superclasses.forEach(visit);
  };
  if (own !== undefined) note(own);
  visit(selfClass);
  own?.mixins.forEach(visit);
  return [...implemented].filter((name) => visible.get(name)).sort();
}

/** A chain as `info object call` and `self call` show it. */
export function describeChain({ kind, steps }: Chain): string[][] {
  return steps.map(({ name, body, declarer, filterOf }) => [
    filterOf ? 'filter' : kind === 'unknown' ? kind : 'method',
    name,
    declarer instanceof TclClass ? declarer.object.name : 'object',
    body.type,
  ]);
}
