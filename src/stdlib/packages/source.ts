/** The `source` command. */

import { command } from '../../runtime/commands/define.ts';
import { choose, wrongArgs } from '../../runtime/commands/usage.ts';
import type { Interpreter, StateKey } from '../../runtime/interpreter.ts';
import { TclText, type Origin } from '../../runtime/values/text.ts';
import { toText } from '../../runtime/values/value.ts';
import { sourceFromLibrary } from './library.ts';
import { sourceText } from './source-text.ts';
import { normalizePath, pathOf } from '../files/paths.ts';
import { readScript } from '../files/script.ts';

const USAGE = '?-encoding name? fileName';

/** Following the links in a path takes a system call for each part, and few scripts ever ask where they are. */
class FileOrigin implements Origin {
  readonly line = 1;

  constructor(
    private interp: Interpreter | undefined,
    private path: string,
  ) {}

  get file(): string {
    if (this.interp !== undefined) this.path = normalizePath(this.interp, this.path);
    this.interp = undefined;
    return this.path;
  }
}

const FILES_KEPT = 128;
const LONGEST_KEPT = 1 << 14;

/** Short files with their bytecode, by path: every search for a package sources the same indexes again. */
const recentFiles: StateKey<Map<string, TclText>> = { create: () => new Map() };

function scriptOf(interp: Interpreter, path: string, text: string): TclText {
  const recent = interp.state(recentFiles);
  const known = recent.get(path);
  if (known?.text === text) return known;
  const script = new TclText(text, new FileOrigin(interp, path));
  if (recent.size >= FILES_KEPT) recent.clear();
  if (text.length <= LONGEST_KEPT) recent.set(path, script);
  return script;
}

export const source = command(USAGE, (args, interp, name) => {
  if (args.length === 2) throw wrongArgs(name, USAGE);
  if (args.length === 3) choose(args[0], ['-encoding'], 'option', true);
  const file = toText(args[args.length - 1]);
  const outcome = sourceFromLibrary(interp, file);
  if (outcome !== undefined) return outcome;
  const text = readScript(interp, file, args.length === 3 ? toText(args[1]) : undefined);
  return sourceText(interp, scriptOf(interp, pathOf(interp, file), text), file);
});
