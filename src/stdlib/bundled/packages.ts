/** The standard packages and library scripts that are written in Tcl and loaded on demand. */

import httpSettings from './http/settings.tcl';
import httpTokens from './http/tokens.tcl';
import httpConnections from './http/connections.tcl';
import httpRequest from './http/request.tcl';
import httpReply from './http/reply.tcl';
import msgcatMessages from './msgcat/messages.tcl';
import msgcatLocales from './msgcat/locales.tcl';
import optDescriptions from './opt/descriptions.tcl';
import optParsing from './opt/parsing.tcl';
import optLists from './opt/lists.tcl';
import platform from './platform/platform.tcl';
import platformShell from './platform/shell.tcl';
import tcltestOptions from './tcltest/options.tcl';
import tcltestConstraints from './tcltest/constraints.tcl';
import tcltestTest from './tcltest/test.tcl';
import tcltestReport from './tcltest/report.tcl';
import tcltestFiles from './tcltest/files.tcl';
import tcltestSuite from './tcltest/suite.tcl';
import tcltestLegacy from './tcltest/legacy.tcl';
import tcltestStart from './tcltest/start.tcl';
import safeChildren from './safe/children.tcl';
import safePaths from './safe/paths.tcl';
import safeAliases from './safe/aliases.tcl';

/** Each source provides its own package. The version is that of tclsh's package with the same interface. */
export const bundledPackages: readonly { name: string; version: string; source: string }[] = [
  {
    name: 'http',
    version: '2.9.8',
    source: httpSettings + httpTokens + httpConnections + httpRequest + httpReply,
  },
  { name: 'msgcat', version: '1.6.1', source: msgcatMessages + msgcatLocales },
  { name: 'opt', version: '0.4.8', source: optDescriptions + optParsing + optLists },
  { name: 'platform', version: '1.0.19', source: platform },
  { name: 'platform::shell', version: '1.1.4', source: platformShell },
  {
    name: 'tcltest',
    version: '2.5.5',
    source:
      tcltestOptions +
      tcltestConstraints +
      tcltestTest +
      tcltestReport +
      tcltestFiles +
      tcltestSuite +
      tcltestLegacy +
      tcltestStart,
  },
];

/** Each source is evaluated when one of its commands is first called. */
export const bundledScripts: readonly { commands: readonly string[]; source: string }[] = [
  {
    commands: [
      '::safe::interpAddToAccessPath',
      '::safe::interpConfigure',
      '::safe::interpCreate',
      '::safe::interpDelete',
      '::safe::interpFindInAccessPath',
      '::safe::interpInit',
      '::safe::setLogCmd',
    ],
    source: safeChildren + safePaths + safeAliases,
  },
];
