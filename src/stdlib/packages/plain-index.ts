/**
 * Reading the usual kind of `pkgIndex.tcl` without running it.
 *
 * Every search for a package sources every index, which with tcllib installed is well over a hundred scripts
 * before V8 has warmed up. Nearly all hold just a test of Tcl's version and `package ifneeded` lines.
 */

import { routine } from '../../runtime/commands/define.ts';
import { Completion } from '../../runtime/completion.ts';
import type { Interpreter, StateKey } from '../../runtime/interpreter.ts';
import { spend } from '../../runtime/meter.ts';
import { toDict } from '../../runtime/values/dict.ts';
import { listOf } from '../../runtime/values/list.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { orNothing } from '../channels/posix.ts';
import { inDirectory, joinNames } from '../files/names.ts';
import { directoryOf, filesOf, pathOf } from '../files/paths.ts';
import { isSafe } from '../interps/lineage.ts';
import { findPackage, offerPackage, registry } from './registry.ts';
import { isAcceptable } from './versions.ts';

/** The commands that a search and such an index use. If a script has wrapped one, it expects to see the calls. */
const USED = ['glob', 'source', 'package', 'file', 'list', 'if', 'return'];

const GAP = String.raw`(?:[ \t]|\\\n)+`;
const VERSION = String.raw`(\d+(?:\.\d+)*)`;
const COMMENT = String.raw`#[^\n\\\r\x1a]*`;
const INNER_COMMENT = String.raw`#[^\n\\\r\x1a{}]*`;
const SOURCE = String.raw`\[[\x20\t\n]*list source \[file join \$dir ([\w./-]+)\]\]`;
const LITERAL = String.raw`\{([\w:.;\x20-]*)\}`;
const FORMS = [
  `(?:${COMMENT})?`,
  String.raw`if \{ ?!\[package vsatisfies \[package (?:provide|require) Tcl\] ${VERSION}\] ?\} (?:return|\{(?:\s|${INNER_COMMENT}\n)*return\s*\})`,
  String.raw`package ifneeded ([\w:.-]+) ${VERSION} (?:${SOURCE}|${LITERAL})`.replaceAll(' ', GAP),
];
const LINE = new RegExp(String.raw`[ \t]*(?:${FORMS.join('|')})[ \t]*(?:\n|$)`, 'y');

type Line =
  { readonly needsTcl: string } | { readonly name: string; readonly version: string; readonly load: Value };

/** `undefined` unless every line has one of the forms. */
function parseIndex(text: string, folder: string): Line[] | undefined {
  const lines: Line[] = [];
  spend(text.length);
  for (LINE.lastIndex = 0; LINE.lastIndex < text.length;) {
    const match = LINE.exec(text);
    if (match === null) return undefined;
    const { 1: needsTcl, 2: name, 3: version, 4: file, 5: script } = match;
    if (needsTcl) lines.push({ needsTcl });
    else if (name)
      lines.push({ name, version, load: script ?? listOf(['source', joinNames([folder, file])]) });
  }
  return lines;
}

const LONGEST_INDEX = 1 << 16;
const INDEXES_KEPT = 1000;

interface Index {
  readonly text: string;
  readonly lines: Line[] | undefined;
  /** The registry's count of withdrawals when these offers were last made. While that stands, they all do. */
  offeredAt: number;
}

const indexes: StateKey<Map<string, Index>> = { create: () => new Map() };

function indexOf(interp: Interpreter, file: string, text: string): Index {
  const known = interp.state(indexes);
  let index = known.get(file);
  if (index?.text !== text) {
    const lines = text.length > LONGEST_INDEX ? undefined : parseIndex(text, directoryOf(interp, file));
    if (known.size >= INDEXES_KEPT) known.clear();
    index = { text, lines, offeredAt: -1 };
    if (text.length <= LONGEST_INDEX) known.set(file, index);
  }
  return index;
}

/** Does what sourcing an index would do and gives true, or else does nothing. */
function readPlainly(interp: Interpreter, index: Index): boolean {
  const state = interp.state(registry);
  const tcl = findPackage(interp, 'Tcl')?.provided;
  if (index.lines === undefined || tcl === undefined) return false;
  if (index.offeredAt === state.withdrawals) return true;
  index.offeredAt = state.withdrawals;
  for (const line of index.lines) {
    if ('name' in line) offerPackage(interp, line.name, line.version, line.load);
    else if (!isAcceptable(tcl, [line.needsTcl])) break;
  }
  return true;
}

/** The names that the indexes in a folder's subfolders would have, and then its own. */
function candidatesIn(interp: Interpreter, folder: string): string[] {
  const entries = orNothing(() => filesOf(interp).list(pathOf(interp, folder))) ?? [];
  const inner = entries.filter((entry) => !entry.startsWith('.')).map((entry) => inDirectory(folder, entry));
  return [...inner, folder.replace(/\/+$/, '')].map((home) => `${home}/pkgIndex.tcl`);
}

/** Most folders have no index, and asking is cheaper than failing to read. */
function textOf(interp: Interpreter, file: string): string | undefined {
  const files = filesOf(interp);
  const path = pathOf(interp, file);
  const isMissing = !interp.state(indexes).has(file) && files.allows?.(path, 'read') === false;
  return isMissing ? undefined : files.readText?.(path);
}

function hasBuiltins({ global }: Interpreter): boolean {
  return USED.every((name) => {
    const found = global.command(name);
    return found?.wrapped === false && found.definition === global.template?.commands.get(name);
  });
}

/**
 * Reads the indexes of a folder, but for those that are keys of the dictionary in a variable, and adds them to that.
 * Gives false, having done nothing, where the library's own script has to.
 */
export const readIndexes = routine('folder sourcedVar', function* ([folder, variable], interp) {
  if (
    /^(?:~|$)/.test(toText(folder)) ||
    !interp.host.files?.readText ||
    isSafe(interp) ||
    !hasBuiltins(interp)
  )
    return 0;
  const sourced = toDict(interp.getVar(variable)).fork();
  let isIntact = true;
  for (const file of candidatesIn(interp, toText(folder))) {
    if (sourced.get(file) !== undefined) continue;
    const text = orNothing(() => textOf(interp, file));
    if (text === undefined) continue;
    sourced.set(file, '');
    if (isIntact && readPlainly(interp, indexOf(interp, file, text))) continue;
    const result = yield interp.invoke('::tcl::SourcePackageIndex', [file, directoryOf(interp, file)]);
    if (result instanceof Completion) return result;
    isIntact = hasBuiltins(interp);
  }
  interp.setVar(variable, sourced);
  return 1;
});
