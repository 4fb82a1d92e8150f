/** The `encoding` command. */

import { command } from '../../runtime/commands/define.ts';
import { attempt, Completion, tclError } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import type { Family } from '../../runtime/library.ts';
import { bytesValue, toBytes } from '../../runtime/values/bytes.ts';
import { listOf, toList } from '../../runtime/values/list.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import type { Encoding } from './encoding.ts';
import { encodingNames, encodingSettings, findEncoding, systemEncoding } from './registry.ts';

function chosen(interp: Interpreter, args: Value[]): Encoding {
  return args.length === 1 ? systemEncoding(interp) : findEncoding(interp, toText(args[0]));
}

const convertfrom = command('?encoding? data', (args, interp) =>
  chosen(interp, args).decode(toBytes(args[args.length - 1])),
);

const convertto = command('?encoding? data', (args, interp) =>
  bytesValue(chosen(interp, args).encode(toText(args[args.length - 1]))),
);

const dirs = command('?dirList?', (args, interp) => {
  const settings = interp.state(encodingSettings);
  if (args.length === 0) return settings.folders;
  if (attempt(() => toList(args[0])) instanceof Completion) {
    const message = `expected directory list but got "${toText(args[0])}"`;
    throw tclError(message, 'TCL', 'OPERATION', 'ENCODING', 'BADPATH');
  }
  return (settings.folders = args[0]);
});

const names = command('', (_, interp) => listOf(encodingNames(interp)));

const system = command('?encoding?', (args, interp) => {
  const settings = interp.state(encodingSettings);
  if (args.length === 0) return settings.system;
  settings.system = findEncoding(interp, toText(args[0]) || 'iso8859-1').name;
  return '';
});

export const encodingsFamily: Family = {
  '::tcl::encoding': { ensemble: '::encoding', commands: { convertfrom, convertto, dirs, names, system } },
};
