/** `npm run conformance`: measures the built tclvm against tclsh. Run it as an unprivileged user. */

import { settings } from './settings.ts';
import { compareSuite } from './suite.ts';
import { compareTcllib } from './tcllib.ts';

if (process.getuid?.() === 0)
  console.error('warning: as root, tests of permissions are skipped, and a test can change any file');
await (settings.tcllib ? compareTcllib : compareSuite)(settings.names);
