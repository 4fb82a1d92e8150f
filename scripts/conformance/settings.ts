/** The command line of `npm run conformance`. */

import { parseArgs } from 'node:util';

const USAGE = `usage: npm run conformance -- [options] DIR [file ...]
       npm run conformance -- [options] --tcllib [package ...]

  --jit MODE       off, hot (the default), always or stress
  --jobs N         how many files to run at once (1)
  --timeout S      the time limit for each file, in seconds (300)
  --match PATTERN  only the tests whose names match
  --failures       list the tests that tclsh passes and tclvm does not
  --verbose        also show what tcltest said about each
  --own-tcltest    let tclvm use its own tcltest, not tclsh's
  --tcllib         count the tcllib packages that load, and run no tests`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    jit: { type: 'string', default: 'hot' },
    jobs: { type: 'string', default: '1' },
    timeout: { type: 'string', default: '300' },
    match: { type: 'string' },
    failures: { type: 'boolean' },
    verbose: { type: 'boolean' },
    'own-tcltest': { type: 'boolean' },
    tcllib: { type: 'boolean' },
    help: { type: 'boolean' },
  },
});

export const settings = {
  ...values,
  jobs: Number(values.jobs),
  timeLimit: Number(values.timeout),
  names: positionals,
};

if (
  values.help ||
  !['off', 'hot', 'always', 'stress'].includes(values.jit) ||
  !(settings.jobs >= 1 && settings.timeLimit > 0) ||
  (positionals.length === 0 && !values.tcllib)
) {
  console.error(USAGE);
  process.exit(values.help ? 0 : 2);
}
