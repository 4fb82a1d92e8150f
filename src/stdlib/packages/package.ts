/** The `package` command. */

import { command } from '../../runtime/commands/define.ts';
import { choose, wrongArgs } from '../../runtime/commands/usage.ts';
import { tclError } from '../../runtime/completion.ts';
import { runRoutine } from '../../runtime/suspension.ts';
import { reserveList } from '../../runtime/meter.ts';
import { listOf } from '../../runtime/values/list.ts';
import { sameText, toText, type Value } from '../../runtime/values/value.ts';
import { withSubcommands } from '../namespaces/subcommands.ts';
import { findOffer, findPackage, offerPackage, providePackage, registry } from './registry.ts';
import { requirePackage } from './require.ts';
import { checkRequirement, checkVersion, compareVersions, isAcceptable } from './versions.ts';

const REQUEST_USAGE = '?-exact? package ?requirement ...?';

const toVersion = (value: Value): string => checkVersion(toText(value));
const toRequirement = (value: Value): string => checkRequirement(toText(value));

function parseRequest(self: Value, args: Value[]): { name: string; requirements: string[] } {
  if (!sameText(args[0], '-exact'))
    return { name: toText(args[0]), requirements: args.slice(1).map(toRequirement) };
  if (args.length !== 3) throw wrongArgs(self, REQUEST_USAGE);
  const version = toVersion(args[2]);
  return { name: toText(args[1]), requirements: [`${version}-${version}`] };
}

export const packageCommand = withSubcommands('option ?arg ...?', {
  forget: command('?package package ...?', (args, interp) => {
    const state = interp.state(registry);
    for (const name of args) if (state.packages.delete(toText(name))) state.withdrawals++;
    return '';
  }),

  ifneeded: command('package version ?script?', (args, interp) => {
    const [name, version] = [toText(args[0]), toVersion(args[1])];
    if (args.length === 3) {
      offerPackage(interp, name, version, toText(args[2]));
      return '';
    }
    const load = findOffer(interp, name, version)?.load ?? '';
    return typeof load === 'function' ? listOf(['package', 'require', '-exact', name, version]) : load;
  }),

  names: command('', (_args, interp) => {
    const known = [...interp.state(registry).packages];
    reserveList(known.length);
    return listOf(
      known.filter(([, { provided, offers }]) => provided || offers.length > 0).map(([name]) => name),
    );
  }),

  prefer: command('?latest|stable?', (args, interp) => {
    const state = interp.state(registry);
    if (args.length > 0 && choose(args[0], ['latest', 'stable'], 'preference') === 'latest')
      state.preference = 'latest';
    return state.preference;
  }),

  present: command(REQUEST_USAGE, (args, interp, self) => {
    const { name, requirements } = parseRequest(self, args);
    if (findPackage(interp, name)?.provided) return runRoutine(requirePackage(interp, name, requirements));
    const version = sameText(args[0], '-exact') ? args[2] : args[1];
    const shown =
      version === undefined || toText(version).includes('-') ? name : `${name} ${toText(version)}`;
    return tclError(`package ${shown} is not present`, 'TCL', 'LOOKUP', 'PACKAGE', name);
  }),

  provide: command('package ?version?', (args, interp) => {
    if (args.length === 1) return findPackage(interp, toText(args[0]))?.provided ?? '';
    providePackage(interp, toText(args[0]), toText(args[1]));
    return '';
  }),

  require: command(REQUEST_USAGE, (args, interp, self) => {
    const { name, requirements } = parseRequest(self, args);
    const provided = findPackage(interp, name)?.provided;
    if (provided !== undefined && isAcceptable(provided, requirements)) return provided;
    return runRoutine(requirePackage(interp, name, requirements));
  }),

  unknown: command('?command?', (args, interp) => {
    if (args.length === 0) return interp.state(registry).finder;
    interp.state(registry).finder = args[0];
    return '';
  }),

  vcompare: command('version1 version2', (args) => compareVersions(toVersion(args[0]), toVersion(args[1]))),

  versions: command('package', (args, interp) =>
    listOf(findPackage(interp, toText(args[0]))?.offers.map(({ version }) => version) ?? []),
  ),

  vsatisfies: command(
    'version ?requirement ...?',
    (args) => (isAcceptable(toVersion(args[0]), args.slice(1).map(toRequirement)) ? 1 : 0),
    { min: 2 },
  ),
});
