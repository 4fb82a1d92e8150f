/** `tcl::pkgconfig`: how this Tcl was built. */

import { command } from '../../runtime/commands/define.ts';
import { choose, wrongArgs } from '../../runtime/commands/usage.ts';
import { tclError } from '../../runtime/completion.ts';
import { listOf } from '../../runtime/values/list.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { LIBRARY_FOLDER } from './release.ts';

function settings(): Map<string, Value> {
  const flags = {
    debug: 0,
    threaded: 1,
    profiled: 0,
    '64bit': 0,
    optimized: 1,
    mem_debug: 0,
    compile_debug: 0,
    compile_stats: 0,
  };
  const all = new Map<string, Value>(Object.entries(flags));
  for (const stage of ['runtime', 'install']) {
    for (const folder of ['libdir', 'bindir', 'scriptdir', 'includedir', 'docdir']) {
      all.set(`${folder},${stage}`, folder === 'scriptdir' ? LIBRARY_FOLDER : '');
    }
  }
  return all;
}

export const pkgconfig = command('subcommand ?arg?', (args, _interp, name) => {
  if (choose(args[0], ['get', 'list'], 'subcommand') === 'list') {
    return args.length === 1 ? listOf([...settings().keys()]) : wrongArgs(name, 'list');
  }
  if (args.length === 1) return wrongArgs(name, 'get key');
  return settings().get(toText(args[1])) ?? tclError('key not known', 'TCL', 'LOOKUP', 'CONFIG', args[1]);
});
