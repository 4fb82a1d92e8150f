/** `npm run conformance`: measures the built tclvm against tclsh. Run it as an unprivileged user. */

import { settings } from './settings.ts';
import { compareSuite } from './suite.ts';
import { compareTcllib } from './tcllib.ts';

await (settings.tcllib ? compareTcllib : compareSuite)(settings.names);
