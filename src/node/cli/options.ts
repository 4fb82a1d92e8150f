/** The command line: tclsh's, with some flags of our own ahead of it. */

import type { JitMode } from '../../vm/engine.ts';

export const HELP = `usage: tclvm [options] [-encoding NAME] FILE [arg ...]   run a script
       tclvm [options] -e SCRIPT [arg ...]               run the script given
       tclvm [options]                                   read commands from standard input
       tclvm --check FILE ...                            report syntax errors, running nothing
       tclvm --disassemble FILE ...                      print bytecode beside its source

options:
  --no-jit           run on the bytecode VM alone
  --profile[=FILE]   print time and calls per proc, and write FILE as a .cpuprofile
  --coverage[=FILE]  write line coverage as lcov, by default to lcov.info
  --help             print this
  --version          print the version
`;

export interface Options {
  action: 'run' | 'check' | 'disassemble' | 'help' | 'version';
  jit: JitMode;
  /** The file for the `.cpuprofile`, or empty for the table alone. */
  profile?: string;
  coverage?: string;
  encoding?: string;
  script?: string;
  file?: string;
  /** What the script gets as `argv`, or the files for `--check` and `--disassemble`. */
  args: string[];
}

export class UsageError extends Error {}

const JIT_MODES: readonly string[] = ['off', 'hot', 'always', 'stress'] satisfies JitMode[];
const ACTIONS = ['check', 'disassemble', 'help', 'version'] as const;

function applyFlag(options: Options, word: string): void {
  const [flag, ...pieces] = word.split('=');
  const action = ACTIONS.find((name) => word === `--${name}`);
  if (action !== undefined) options.action = action;
  else if (word === '--no-jit') options.jit = 'off';
  else if (flag === '--profile') options.profile = pieces.join('=');
  else if (flag === '--coverage') options.coverage = pieces.join('=') || 'lcov.info';
  else throw new UsageError(`unknown option "${word}"`);
}

/** As in tclsh, a first word that starts with a dash and is no option is not a file: it is left in `argv`. */
export function parseOptions(words: readonly string[], jit: string): Options {
  if (!JIT_MODES.includes(jit)) throw new UsageError(`TCLVM_JIT must be one of ${JIT_MODES.join(', ')}`);
  const args = [...words];
  const options: Options = { action: 'run', jit: jit as JitMode, args };
  const isFile = (word: string | undefined): boolean => word !== undefined && !word.startsWith('-');
  while (args[0]?.startsWith('--') && args[0] !== '--') applyFlag(options, args.shift() as string);
  if (args[0] === '-encoding' && isFile(args[2])) options.encoding = args.splice(0, 2)[1];

  if (options.action === 'check' || options.action === 'disassemble') {
    if (args.length === 0) throw new UsageError(`--${options.action} needs a file`);
  } else if (args[0] === '-e') {
    if (args.length < 2) throw new UsageError('-e needs a script');
    options.script = args.splice(0, 2)[1];
  } else if (isFile(args[0])) options.file = args.shift();
  return options;
}
