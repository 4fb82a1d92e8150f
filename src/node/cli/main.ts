/** The `tclvm` command: reads its arguments, and starts whichever job they ask for. */

import { loosenPieces } from '../../api/loosening.ts';
import { Completion } from '../../runtime/completion.ts';
import type { Host } from '../../runtime/host.ts';
import { heap } from '../../runtime/meter.ts';
import { errorInfoOf } from '../../runtime/return-options.ts';
import { listOf } from '../../runtime/values/list.ts';
import { TclText } from '../../runtime/values/text.ts';
import { standardLibrary } from '../../stdlib/index.ts';
import { Engine } from '../../vm/engine.ts';
import { Machine } from '../../vm/machine.ts';
import { version } from '../build-output.ts';
import { guardHeap } from '../heap.ts';
import { isTerminal } from '../host/descriptor-kinds.ts';
import { systemHost } from '../host/index.ts';
import { useNativeBytes } from '../native-bytes.ts';
import { linkInteractiveFlag } from './interactive-flag.ts';
import { HELP, parseOptions, UsageError, type Options } from './options.ts';
import { Session } from './session.ts';
import { Shell } from './shell.ts';
import { editLines } from './terminal/editor.ts';
import { describeError } from './terminal/error-report.ts';
import { checkFiles, disassembleFiles } from './tools/inspect-files.ts';
import { Instruments } from './tools/instruments.ts';
import { tuneWhenLarge, type CodeCache } from './tuning.ts';

function createShell(options: Options, host: Host): Shell {
  if (options.profile === undefined && options.coverage === undefined) {
    return new Shell(new Machine(standardLibrary, host, { jit: options.jit }));
  }
  const instruments = new Instruments(options);
  const interp = new Machine(standardLibrary, host, {
    engine: new Engine(standardLibrary, options.jit, instruments),
  });
  instruments.start(interp);
  return new Shell(interp);
}

function runScript(shell: Shell, { file, script = '', encoding }: Options): number {
  const result =
    file === undefined
      ? shell.evaluate(new TclText(script, { file: undefined, line: 1 }))
      : shell.evaluateFile(file, encoding);
  if (!(result instanceof Completion)) return 0;
  const pointed = isTerminal(2) ? describeError(shell.interp, result, { script, encoding }) : undefined;
  shell.print('stderr', pointed ?? `${errorInfoOf(result)}\n`);
  return 1;
}

const SOURCE_RC_FILE = `if {[info exists tcl_rcFileName] && [file isfile $tcl_rcFileName]} {source $tcl_rcFileName}`;

function run(shell: Shell, options: Options): void {
  const { interp } = shell;
  const hasScript = options.file !== undefined || options.script !== undefined;
  const interactive = !hasScript && isTerminal(0);
  interp.setVar('argv0', options.file ?? process.argv[1]);
  interp.setVar('argc', options.args.length);
  interp.setVar('argv', listOf(options.args));
  interp.setVar('tcl_rcFileName', '~/.tclshrc');
  if (hasScript) return shell.exit(runScript(shell, options));

  linkInteractiveFlag(interp, interactive ? 1 : 0);
  const started = shell.evaluate(SOURCE_RC_FILE);
  if (started instanceof Completion) shell.print('stderr', `${started.value}\n`);
  if (interactive && isTerminal(1) && process.env.TERM !== 'dumb') return editLines(shell);
  new Session(shell).readStandardInput();
  shell.exit(0);
}

export function main(words: readonly string[], cache: CodeCache): void {
  let options: Options;
  try {
    options = parseOptions(words, process.env.TCLVM_JIT || 'hot');
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    console.error(`tclvm: ${error.message}\nTry "tclvm --help".`);
    process.exit(2);
  }
  guardHeap({ ownsProcess: true });
  useNativeBytes();
  const shell = createShell(options, systemHost(true));
  heap.loosen = () => loosenPieces(shell.interp);
  tuneWhenLarge(shell.interp.engine, cache);
  // In a promise's callback V8 does not work out where each `throw` came from, which is a third of its cost.
  if (options.action === 'run') return void Promise.resolve().then(() => run(shell, options));
  if (options.action === 'check') return shell.exit(checkFiles(shell, options));
  if (options.action === 'disassemble') return shell.exit(disassembleFiles(shell, options));
  shell.print('stdout', options.action === 'help' ? HELP : `tclvm ${version}\n`);
  shell.exit(0);
}
