/** `info`, and the global variables that describe the interpreter and its host. */

import { isComplete } from '../../compiler/completeness.ts';
import { command, deferred, pure } from '../../runtime/commands/define.ts';
import { tclError } from '../../runtime/completion.ts';
import type { Family } from '../../runtime/library.ts';
import { meter } from '../../runtime/meter.ts';
import { listOf } from '../../runtime/values/list.ts';
import { toText } from '../../runtime/values/value.ts';
import { stepsOf } from '../interps/limits.ts';
import { toInterpreter } from '../interps/lineage.ts';
import { args, body, commands, defaultCommand, functions, procs } from './commands.ts';
import { pkgconfig } from './configuration.ts';
import { globalVariables } from './globals.ts';
import { currentScript } from './script.ts';
import { frame, level } from './stack.ts';
import { globals, locals, vars } from './variables.ts';

export const introspectionFamily: Family = {
  '::': { variables: globalVariables },
  '::tcl': { commands: { pkgconfig: deferred(() => pkgconfig) } },
  '::tcl::info': {
    ensemble: '::info',
    commands: {
      args: deferred(() => args),
      body: deferred(() => body),
      commands: deferred(() => commands),
      default: deferred(() => defaultCommand),
      frame: deferred(() => frame),
      functions: deferred(() => functions),
      globals: deferred(() => globals),
      level: deferred(() => level),
      locals: deferred(() => locals),
      procs: deferred(() => procs),
      vars: deferred(() => vars),
      cmdcount: command('', (_args, interp) => {
        // Asking is a step too, because scripts use the count to make unique names.
        meter.fuel--;
        return stepsOf(interp);
      }),
      complete: pure('command', (script) => (isComplete(toText(script)) ? 1 : 0)),
      errorstack: command('?interp?', (words, interp) =>
        listOf(toInterpreter(interp, words[0] ?? '').lastError?.errorStack?.slice() ?? []),
      ),
      hostname: command('', (_args, { host }) => host.system?.hostname ?? ''),
      library: command(
        '',
        (_args, interp) =>
          interp.findVar('tcl_library', interp.globalScope) ??
          tclError('no library has been specified for Tcl', 'TCL', 'LOOKUP', 'VARIABLE', 'tcl_library'),
      ),
      loaded: command('?interp?', (words, interp) => {
        toInterpreter(interp, words[0] ?? '');
        return '';
      }),
      nameofexecutable: command('', (_args, { host }) => host.system?.executable ?? ''),
      patchlevel: command('', (_args, interp) => interp.getVar('tcl_patchLevel', interp.globalScope)),
      script: command('?filename?', (words, interp) => {
        const script = interp.state(currentScript);
        return words.length === 0 ? script.file : (script.file = toText(words[0]));
      }),
      sharedlibextension: pure('', () => '.so'),
      tclversion: command('', (_args, interp) => interp.getVar('tcl_version', interp.globalScope)),
    },
  },
};
