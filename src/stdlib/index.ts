/** Every family of built-in commands, as the template that interpreters start from. */

import { buildLibrary } from '../runtime/library.ts';
import { controlFamily } from './control/index.ts';
import { variablesFamily } from './variables/index.ts';
import { proceduresFamily } from './procedures/index.ts';
import { mathFamily } from './math/index.ts';
import { listsFamily } from './lists/index.ts';
import { dictsFamily } from './dicts/index.ts';
import { arraysFamily } from './arrays/index.ts';
import { stringsFamily } from './strings/index.ts';
import { binaryFamily } from './binary/index.ts';
import { regexFamily } from './regex/index.ts';
import { namespacesFamily } from './namespaces/index.ts';
import { introspectionFamily } from './introspection/index.ts';
import { tracesFamily } from './traces/index.ts';
import { interpsFamily } from './interps/index.ts';
import { packagesFamily } from './packages/index.ts';
import { ooFamily } from './oo/index.ts';
import { channelsFamily } from './channels/index.ts';
import { filesFamily } from './files/index.ts';
import { processesFamily } from './processes/index.ts';
import { eventsFamily } from './events/index.ts';
import { clockFamily } from './clock/index.ts';
import { encodingsFamily } from './encodings/index.ts';
import { zlibFamily } from './zlib/index.ts';
import { historyFamily } from './history/index.ts';

export const standardLibrary = buildLibrary([
  controlFamily,
  variablesFamily,
  proceduresFamily,
  mathFamily,
  listsFamily,
  dictsFamily,
  arraysFamily,
  stringsFamily,
  binaryFamily,
  regexFamily,
  namespacesFamily,
  introspectionFamily,
  tracesFamily,
  interpsFamily,
  packagesFamily,
  ooFamily,
  channelsFamily,
  filesFamily,
  processesFamily,
  eventsFamily,
  clockFamily,
  encodingsFamily,
  zlibFamily,
  historyFamily,
]);
