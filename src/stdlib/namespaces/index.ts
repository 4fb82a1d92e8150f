/** `namespace` and `tcl::prefix`. */

import { deferred } from '../../runtime/commands/define.ts';
import type { Family } from '../../runtime/library.ts';
import { ensemble } from './ensembles.ts';
import { exportCommand, forget, importCommand, origin } from './imports.ts';
import { all, longest, match } from './prefix.ts';
import { code, evalCommand, inscope, upvar } from './scopes.ts';
import {
  children,
  current,
  deleteCommand,
  exists,
  parent,
  path,
  qualifiers,
  tail,
  unknown,
  which,
} from './tree.ts';

export const namespacesFamily: Family = {
  '::tcl': { exports: ['prefix'] },
  '::tcl::namespace': {
    ensemble: '::namespace',
    commands: {
      children,
      code,
      current,
      delete: deleteCommand,
      ensemble: deferred(() => ensemble),
      eval: evalCommand,
      exists,
      export: deferred(() => exportCommand),
      forget: deferred(() => forget),
      import: deferred(() => importCommand),
      inscope,
      origin: deferred(() => origin),
      parent,
      path,
      qualifiers,
      tail,
      unknown,
      upvar,
      which,
    },
  },
  '::tcl::prefix': {
    ensemble: '::tcl::prefix',
    commands: { all: deferred(() => all), longest: deferred(() => longest), match: deferred(() => match) },
  },
};
