/** The `source` command. */

import { command } from '../../runtime/commands/define.ts';
import { choose, wrongArgs } from '../../runtime/commands/usage.ts';
import { toText } from '../../runtime/values/value.ts';
import { sourceFromLibrary } from '../packages/library.ts';
import { sourceText } from '../packages/source.ts';
import { normalizePath } from './paths.ts';
import { readScript } from './script.ts';

const USAGE = '?-encoding name? fileName';

export const source = command(USAGE, (args, interp, name) => {
  if (args.length === 2) throw wrongArgs(name, USAGE);
  if (args.length === 3) choose(args[0], ['-encoding'], 'option', true);
  const file = toText(args[args.length - 1]);
  const bundled = sourceFromLibrary(interp, file);
  if (bundled !== undefined) return bundled;
  const text = readScript(interp, file, args.length === 3 ? toText(args[1]) : undefined);
  return sourceText(interp, text, file, normalizePath(interp, file));
});
