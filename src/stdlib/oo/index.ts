/** TclOO, which costs nothing until a script reaches into `::oo`. */

import type { Family } from '../../runtime/library.ts';
import { ooNamespaces } from './family.ts';

export const ooFamily: Family = {
  '::oo': { deferred: () => ooNamespaces },
  '::tcl::info': { subcommands: { class: '::oo::InfoClass', object: '::oo::InfoObject' } },
};
