/** Files and directories: the `file` ensemble, `glob`, `cd` and `pwd`. */

import { deferred } from '../../runtime/commands/define.ts';
import type { Family } from '../../runtime/library.ts';
import { attributes } from './attributes.ts';
import { copy, deleteCommand, link, mkdir, rename } from './changes.ts';
import { cd, pwd } from './directory.ts';
import { glob } from './glob.ts';
import { tempfile } from './open.ts';
import { queries } from './queries.ts';

export const filesFamily: Family = {
  '::': { commands: { cd, glob: deferred(() => glob), pwd } },
  '::tcl::file': {
    ensemble: '::file',
    commands: {
      ...queries,
      attributes: deferred(() => attributes),
      copy: deferred(() => copy),
      delete: deferred(() => deleteCommand),
      link: deferred(() => link),
      mkdir: deferred(() => mkdir),
      rename: deferred(() => rename),
      tempfile,
    },
  },
};
