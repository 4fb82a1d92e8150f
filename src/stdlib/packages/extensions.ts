/** `load` and `unload`. There is no way to run a C extension, so they can only say so. */

import { command } from '../../runtime/commands/define.ts';
import { choose, wrongArgs } from '../../runtime/commands/usage.ts';
import { tclError } from '../../runtime/completion.ts';
import { toText, type Value } from '../../runtime/values/value.ts';

function takeOptions(args: Value[], choices: readonly string[]): string[] {
  const options: string[] = [];
  while (args.length > 1 && toText(args[0]).startsWith('-') && options.at(-1) !== '--') {
    options.push(choose(args.shift() as Value, choices));
  }
  return options;
}

const NOTHING_NAMED = 'must specify either file name or package name';
const LOAD_USAGE = '?-global? ?-lazy? ?--? fileName ?packageName? ?interp?';
const UNLOAD_USAGE = '?-switch ...? fileName ?packageName? ?interp?';

export const load = command(LOAD_USAGE, (args, _interp, name) => {
  takeOptions(args, ['-global', '-lazy', '--']);
  if (args.length > 3) return wrongArgs(name, LOAD_USAGE);
  const [file, packageName = ''] = args.map(toText);
  if (file !== '') {
    return tclError(
      `couldn't load file "${file}": C extensions are not supported`,
      'TCL',
      'OPERATION',
      'LOAD',
      'UNSUPPORTED',
    );
  }
  if (packageName === '') return tclError(NOTHING_NAMED, 'TCL', 'OPERATION', 'LOAD', 'NOLIBRARY');
  return tclError(
    `package "${packageName}" isn't loaded statically`,
    'TCL',
    'OPERATION',
    'LOAD',
    'NOTSTATIC',
  );
});

export const unload = command(UNLOAD_USAGE, (args, _interp, name) => {
  const options = takeOptions(args, ['-nocomplain', '-keeplibrary', '--']);
  if (args.length > 3) return wrongArgs(name, UNLOAD_USAGE);
  if (options.includes('-nocomplain')) return '';
  const [file, packageName = ''] = args.map(toText);
  if (file !== '')
    return tclError(`file "${file}" has never been loaded`, 'TCL', 'OPERATION', 'UNLOAD', 'NEVERLOADED');
  if (packageName === '') return tclError(NOTHING_NAMED, 'TCL', 'OPERATION', 'UNLOAD', 'NOLIBRARY');
  return tclError(
    `package "${packageName}" is loaded statically and cannot be unloaded`,
    'TCL',
    'OPERATION',
    'UNLOAD',
    'STATIC',
  );
});
