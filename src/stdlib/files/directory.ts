/** The working directory: `cd` and `pwd`. */

import { command } from '../../runtime/commands/define.ts';
import { systemError } from '../../runtime/host.ts';
import { toText } from '../../runtime/values/value.ts';
import { orFail } from '../channels/posix.ts';
import { isAllowed, normalizePath, setWorkingDirectory, statusOf, workingDirectory } from './paths.ts';

export const cd = command('?dirName?', ([name = '~'], interp) => {
  orFail(`couldn't change working directory to "${toText(name)}"`, () => {
    if (statusOf(interp, name).type !== 'directory') throw systemError('ENOTDIR');
    if (interp.host.files?.allows && !isAllowed(interp, name, 'execute')) throw systemError('EACCES');
  });
  setWorkingDirectory(interp, normalizePath(interp, toText(name), true));
  return '';
});

export const pwd = command('', (_, interp) => workingDirectory(interp));
