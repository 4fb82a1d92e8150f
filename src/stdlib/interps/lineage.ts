/** Where an interpreter stands among its relatives, and finding one by its path. */

import type { Command } from '../../runtime/commands/command.ts';
import { tclError, type Completion } from '../../runtime/completion.ts';
import type { Interpreter, StateKey } from '../../runtime/interpreter.ts';
import { cannotSnapshot } from '../../runtime/snapshot.ts';
import { elementsOf } from '../../runtime/values/list.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import type { Limits } from './limits.ts';

export class Lineage {
  parent: Lineage | undefined = undefined;
  /** Its name among its parent's children, and the parent's command that stands for it. */
  name = '';
  command: Command | undefined = undefined;
  readonly children = new Map<string, Lineage>();
  readonly hidden = new Map<string, Command>();
  safe = false;
  debugsFrames = false;
  /** Only children have them. */
  limits: Limits | undefined = undefined;
  /** The error of an `interp cancel` that it has yet to notice. */
  cancellation: Completion | undefined = undefined;
  /** How many calls from its relatives are under way. */
  visits = 0;
  /** What is left of its deletion, to be done when those calls have ended. */
  afterVisits: (() => void) | undefined = undefined;

  constructor(readonly interp: Interpreter) {}
}

const lineage: StateKey<Lineage> = {
  create: (interp) => new Lineage(interp),
  snapshot({ children, hidden }) {
    for (const name of children.keys()) throw cannotSnapshot(`interpreter "${name}"`);
    for (const name of hidden.keys()) throw cannotSnapshot(`hidden command "${name}"`);
    return (spawned) => new Lineage(spawned);
  },
};

export function lineageOf(interp: Interpreter): Lineage {
  return interp.state(lineage);
}

/** Like `lineageOf`, but makes nothing for an interpreter that has never had a relative. */
export function knownLineage(interp: Interpreter): Lineage | undefined {
  return interp.states.get(lineage) as Lineage | undefined;
}

export function isSafe(interp: Interpreter): boolean {
  return knownLineage(interp)?.safe ?? false;
}

/** The interpreter that the host made, from which this one descends. */
export function rootOf(interp: Interpreter): Interpreter {
  const parent = knownLineage(interp)?.parent;
  return parent === undefined ? interp : rootOf(parent.interp);
}

function findInterpreter(from: Interpreter, names: readonly Value[]): Interpreter | undefined {
  let found: Lineage | undefined = lineageOf(from);
  for (const name of names) found = found?.children.get(toText(name));
  return found?.interp;
}

export function toInterpreter(from: Interpreter, path: Value): Interpreter {
  const found = findInterpreter(from, elementsOf(path));
  if (found !== undefined) return found;
  throw tclError(`could not find interpreter "${toText(path)}"`, 'TCL', 'LOOKUP', 'INTERP', path);
}

/** The path from one interpreter down to another, if it is a descendant. */
export function pathTo(from: Interpreter, to: Interpreter): string[] | undefined {
  if (from === to) return [];
  const { parent, name } = lineageOf(to);
  const above = parent && pathTo(from, parent.interp);
  return above && [...above, name];
}

/** The highest recursion limit that a script may give an interpreter or its descendants. Only the host sets it. */
export const depthCeiling: StateKey<{ depth: number }> = { create: () => ({ depth: Infinity }) };
