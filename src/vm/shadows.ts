/**
 * Notices when the name of an inlinable built-in comes to mean something else.
 *
 * Each namespace has the set of such built-ins, its `shadows`, which is nearly always empty. Running
 * code compares that one pointer after each call, and that is the whole cost of being able to redefine `set`.
 */

import type { Builtin, Builtins } from '../compiler/builtins.ts';
import type { Command } from '../runtime/commands/command.ts';
import { Ensemble } from '../runtime/commands/ensemble.ts';
import type { Frame } from '../runtime/frame.ts';
import { NO_SHADOWS, type Namespace, type Shadows } from '../runtime/namespace.ts';
import { toText } from '../runtime/values/value.ts';

class Everything extends Set<string> {
  override has(): boolean {
    return true;
  }
}

const EVERYTHING: Shadows = new Everything();

export class ShadowWatch {
  /** Set while every command has to be a real call. */
  everything = false;
  /** The built-ins whose names have been touched anywhere. No other needs checking. */
  private readonly suspects = new Set<Builtin>();
  private readonly sets = new Map<string, Shadows>([['', NO_SHADOWS]]);
  /** The latest namespace to be given a path while it had no commands of its own. Objects all start so. */
  private lastBare: Pick<Namespace, 'template' | 'path' | 'shadows'> | undefined = undefined;

  constructor(
    private readonly builtins: Builtins,
    private readonly global: Namespace,
  ) {}

  commandChanged(namespace: Namespace, name: string): void {
    // The parts of ensembles and the math functions live under `tcl`, and are reached from everywhere.
    const isShared = namespace.fullName.includes('::tcl::');
    const affected = this.builtins
      .affectedBy(name)
      ?.filter((builtin) => isShared || builtin.name.replace(/^::/, '') === name);
    if (!affected?.length) return;
    for (const builtin of affected) this.suspects.add(builtin);
    this.lastBare = undefined;
    if (isShared || namespace === this.global) return this.updateAll();
    this.update(namespace);
    for (const user of namespace.pathUsers?.members ?? []) this.update(user);
  }

  pathChanged(namespace: Namespace): void {
    const { template, path, isBare } = namespace;
    if (isBare && this.lastBare?.path === path && this.lastBare.template === template) {
      namespace.shadows = this.lastBare.shadows;
      return;
    }
    this.update(namespace);
    if (isBare) this.lastBare = { template, path, shadows: namespace.shadows };
  }

  updateAll(): void {
    this.lastBare = undefined;
    const pending = [this.global];
    for (let namespace = pending.pop(); namespace !== undefined; namespace = pending.pop()) {
      this.update(namespace);
      for (const child of namespace.madeChildren()) pending.push(child);
    }
    // Code may still be running in one that has been deleted.
    for (let frame: Frame | undefined = this.global.interp.frame; frame !== undefined; frame = frame.parent)
      if (frame.namespace.deleted) this.update(frame.namespace);
  }

  update(namespace: Namespace): void {
    const keys: string[] = [];
    for (const builtin of this.suspects) if (!isIntact(builtin, namespace)) keys.push(builtin.key);
    const signature = keys.join(',');
    if (!this.sets.has(signature)) this.sets.set(signature, new Set(keys));
    namespace.shadows = this.everything ? EVERYTHING : (this.sets.get(signature) as Shadows);
  }
}

function isIntact({ name, subcommand, definition }: Builtin, namespace: Namespace): boolean {
  let command: Command | undefined = namespace.findCommand(name);
  if (subcommand !== undefined) {
    const ensemble = command?.definition;
    if (command?.wrapped || !(ensemble instanceof Ensemble) || ensemble.options.parameters?.length)
      return false;
    const words = ensemble.targets(namespace.interp).get(subcommand);
    command = words?.length === 1 ? namespace.findCommand(toText(words[0])) : undefined;
  }
  return command?.definition === definition && !command.wrapped;
}
