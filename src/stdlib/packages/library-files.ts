/** The files of the script library that `auto_load` sources. */

import auto from './library/auto.tcl';
import packageIndexes from './library/package-indexes.tcl';
import packageSearch from './library/package-search.tcl';
import parray from './library/parray.tcl';
import tm from './library/tm.tcl';
import word from './library/word.tcl';

/** By the names that they have in any Tcl's library folder. */
export const FILES: readonly { name: string; commands: RegExp; source: string }[] = [
  {
    name: 'auto.tcl',
    commands: /^(auto_(reset|mkindex|mkindex_old)|tcl_findLibrary|auto_mkindex_parser::\w+)$/,
    source: auto,
  },
  { name: 'package.tcl', commands: /^tclPkgUnknown$/, source: packageSearch },
  {
    name: 'package.tcl',
    commands: /^(pkg_mkIndex|tclPkgSetup|(tcl::Pkg::Create|pkg::create))$/,
    source: packageIndexes,
  },
  {
    name: 'init.tcl',
    commands: /^timerate$/,
    source: 'interp alias {} timerate {} ::tcl::unsupported::timerate',
  },
  { name: 'parray.tcl', commands: /^parray$/, source: parray },
  { name: 'tm.tcl', commands: /^tcl::tm::(path|add|remove|list|roots|Defaults|UnknownHandler)$/, source: tm },
  {
    name: 'word.tcl',
    commands: /^tcl_(wordBreak(After|Before)|endOfWord|startOf(Next|Previous)Word)$/,
    source: word,
  },
];
