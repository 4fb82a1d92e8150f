/** The global variables that an interpreter starts with. Each is made when it is first used. */

import type { Interpreter } from '../../runtime/interpreter.ts';
import { elementsOf, listOf } from '../../runtime/values/list.ts';
import { attempt, Completion } from '../../runtime/completion.ts';
import type { Value } from '../../runtime/values/value.ts';
import { detach } from '../../runtime/variables/traces.ts';
import { Variable } from '../../runtime/variables/variable.ts';
import { isSafe } from '../interps/lineage.ts';
import { linkEnvironment } from './environment.ts';
import { linkPrecision } from './precision.ts';
import { LIBRARY_FOLDER, PATCH_LEVEL, TCL_VERSION } from './release.ts';
import type { VariableTemplate } from '../../runtime/variables/table.ts';

function scalar(valueIn: (interp: Interpreter) => Value): VariableTemplate {
  return (variable, interp) => variable.poke(valueIn(interp));
}

function unlessSafe(template: VariableTemplate): VariableTemplate {
  return (variable, interp) => (isSafe(interp) ? detach(variable) : template(variable, interp));
}

export function libraryFolder({ host }: Interpreter): string {
  return host.environment?.TCL_LIBRARY || LIBRARY_FOLDER;
}

function packageFolders({ host }: Interpreter): readonly string[] {
  return (host.files && host.system?.packageFolders) ?? [];
}

function searchPath(interp: Interpreter): Value {
  const own = attempt(() => elementsOf(interp.host.environment?.TCLLIBPATH ?? ''));
  return listOf([
    ...new Set([...(own instanceof Completion ? [] : own), libraryFolder(interp), ...packageFolders(interp)]),
  ]);
}

function describePlatform(variable: Variable, interp: Interpreter): void {
  const { system } = interp.host;
  const common = {
    byteOrder: 'littleEndian',
    engine: 'Tcl',
    pathSeparator: ':',
    platform: 'unix',
    pointerSize: 8,
    threaded: 1,
    wordSize: 8,
  };
  const machine: Record<string, Value> = isSafe(interp)
    ? {}
    : {
        machine: system?.machine ?? '',
        os: system?.os ?? '',
        osVersion: system?.osVersion ?? '',
        user: system?.user ?? '',
      };
  const elements = variable.makeArray();
  for (const [key, value] of Object.entries<Value>({ ...common, ...machine }))
    elements.add(key, new Variable(value));
}

export const globalVariables: Readonly<Record<string, VariableTemplate>> = {
  auto_path: unlessSafe(scalar(searchPath)),
  env: unlessSafe((variable, interp) => linkEnvironment(variable, interp)),
  tcl_interactive: scalar(() => 0),
  tcl_library: unlessSafe(scalar(libraryFolder)),
  tcl_patchLevel: scalar(() => PATCH_LEVEL),
  tcl_pkgPath: unlessSafe(scalar((interp) => listOf([...packageFolders(interp)]))),
  tcl_platform: describePlatform,
  tcl_precision: linkPrecision,
  tcl_version: scalar(() => TCL_VERSION),
};
