/** Files and directories: the `file` ensemble, `glob`, `cd` and `pwd`. */

import type { Family } from '../../runtime/library.ts';
import { attributes } from './attributes.ts';
import { copy, deleteCommand, link, mkdir, rename } from './changes.ts';
import { cd, pwd } from './directory.ts';
import { glob } from './glob.ts';
import { tempfile } from './open.ts';
import { queries } from './queries.ts';

export const filesFamily: Family = {
  '::': { commands: { cd, glob, pwd } },
  '::tcl::file': {
    ensemble: '::file',
    commands: { ...queries, attributes, copy, delete: deleteCommand, link, mkdir, rename, tempfile },
  },
};
