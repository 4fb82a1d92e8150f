/**
 * Reading the usual kind of `pkgIndex.tcl` without running it.
 *
 * Every search for a package sources every index, which with tcllib installed is well over a hundred scripts
 * before V8 has warmed up. Nearly all hold just a test of Tcl's version and `package ifneeded` lines.
 */

import { command } from '../../runtime/commands/define.ts';
import type { Interpreter, StateKey } from '../../runtime/interpreter.ts';
import { spend } from '../../runtime/meter.ts';
import { listOf } from '../../runtime/values/list.ts';
import { toText } from '../../runtime/values/value.ts';
import { orNothing } from '../channels/posix.ts';
import { joinNames } from '../files/names.ts';
import { directoryOf, filesOf, pathOf } from '../files/paths.ts';
import { isSafe } from '../interps/lineage.ts';
import { findPackage, offerPackage } from './registry.ts';
import { isAcceptable } from './versions.ts';

/** The commands that such an index uses. If a script has wrapped one, it expects to see the calls. */
const USED = ['source', 'package', 'file', 'list', 'if', 'return'];

const GAP = String.raw`(?:[ \t]|\\\n)+`;
const VERSION = String.raw`(\d+(?:\.\d+)*)`;
const COMMENT = String.raw`#[^\n\\\r\x1a{}]*`;
const FORMS = [
  `(?:${COMMENT})?`,
  String.raw`if \{ ?!\[package vsatisfies \[package provide Tcl\] ${VERSION}\] ?\} (?:return|\{(?:\s|${COMMENT}\n)*return\s*\})`,
  String.raw`package ifneeded ([\w:.-]+) ${VERSION} \[list source \[file join \$dir ([\w./-]+)\]\]`.replaceAll(
    ' ',
    GAP,
  ),
];
const LINE = new RegExp(String.raw`[ \t]*(?:${FORMS.join('|')})[ \t]*(?:\n|$)`, 'y');

type Line =
  { readonly needsTcl: string } | { readonly name: string; readonly version: string; readonly load: string };

/** `undefined` unless every line has one of the forms. */
function parseIndex(text: string, folder: string): Line[] | undefined {
  const lines: Line[] = [];
  spend(text.length);
  for (LINE.lastIndex = 0; LINE.lastIndex < text.length;) {
    const match = LINE.exec(text);
    if (match === null) return undefined;
    const { 1: needsTcl, 2: name, 3: version, 4: file } = match;
    if (needsTcl) lines.push({ needsTcl });
    else if (name) lines.push({ name, version, load: toText(listOf(['source', joinNames([folder, file])])) });
  }
  return lines;
}

const LONGEST_INDEX = 1 << 16;
const INDEXES_KEPT = 1000;

const indexes: StateKey<Map<string, { text: string; lines: Line[] | undefined }>> = {
  create: () => new Map(),
};

function linesOf(interp: Interpreter, file: string): Line[] | undefined {
  const text = orNothing(() => filesOf(interp).readText?.(pathOf(interp, file)));
  if (text === undefined || text.length > LONGEST_INDEX) return undefined;
  const known = interp.state(indexes);
  let index = known.get(file);
  if (index?.text !== text) {
    if (known.size >= INDEXES_KEPT) known.clear();
    known.set(file, (index = { text, lines: parseIndex(text, directoryOf(interp, file)) }));
  }
  return index.lines;
}

function hasBuiltins({ global }: Interpreter): boolean {
  return USED.every((name) => {
    const found = global.command(name);
    return found?.wrapped === false && found.definition === global.template?.commands.get(name);
  });
}

/** Does what sourcing an index would do and gives true, or else does nothing. */
export const readPlainIndex = command('file', (args, interp) => {
  const tcl = findPackage(interp, 'Tcl')?.provided;
  if (tcl === undefined || isSafe(interp) || !hasBuiltins(interp)) return 0;
  const lines = linesOf(interp, toText(args[0]));
  if (lines === undefined) return 0;
  for (const line of lines) {
    if ('name' in line) offerPackage(interp, line.name, line.version, line.load);
    else if (!isAcceptable(tcl, [line.needsTcl])) break;
  }
  return 1;
});
