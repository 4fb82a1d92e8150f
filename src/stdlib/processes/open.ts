/** The `open` command, which opens a file or starts a pipeline. */

import { command } from '../../runtime/commands/define.ts';
import { integerOf, toInt } from '../../runtime/values/number.ts';
import { toText } from '../../runtime/values/value.ts';
import { openFile, parseAccess } from '../files/open.ts';

export const open = command('fileName ?access? ?permissions?', ([file, mode = 'r', bits = 0o666], interp) => {
  const permissions = toInt(integerOf(bits) ?? bits) & 0o7777;
  const access = parseAccess(mode);
  const name = toText(file);
  const channel = openFile(interp, name, { ...access, permissions });
  if (access.binary) channel.makeBinary();
  return channel.name;
});
