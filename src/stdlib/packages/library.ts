/**
 * The script library, which is part of the program and costs nothing until it is used.
 *
 * The procs of `library/init.tcl` are in every interpreter from the start, and are read from it when one is
 * first looked up. The other files are sourced by `auto_load`.
 */

import { literalOf, parseScript } from '../../compiler/parser.ts';
import type { Command, Definition } from '../../runtime/commands/command.ts';
import { command } from '../../runtime/commands/define.ts';
import { parseParameters, Procedure } from '../../runtime/commands/procedure.ts';
import { createCommand } from '../../runtime/commands/table.ts';
import { Completion, type Outcome } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { andThen } from '../../runtime/suspension.ts';
import { toText } from '../../runtime/values/value.ts';
import { bundledPackages, bundledScripts } from '../bundled/packages.ts';
import { STARTING_PROCS } from '../interps/safety.ts';
import { libraryFolder } from '../introspection/globals.ts';
import { LIBRARY_FOLDER } from '../introspection/release.ts';
import { FILES } from './library-files.ts';
import init from './library/init.tcl';
import { findOffer, offerPackage, registry, STANDARD_FINDER } from './registry.ts';
import { isAcceptable } from './versions.ts';

let startingProcs: Map<string, Procedure> | undefined;

function readStartingProcs(): Map<string, Procedure> {
  const procs = new Map<string, Procedure>();
  for (const { words } of parseScript(init).commands) {
    const [, name, parameters, body] = words.map(({ parts }) => literalOf(parts) ?? '');
    procs.set(name, new Procedure(parseParameters(parameters), body));
  }
  return procs;
}

function procNamed(name: string): Procedure {
  return (startingProcs ??= readStartingProcs()).get(name) as Procedure;
}

/** Turns into the proc of its name as soon as it is looked up. */
const startingProc: Definition = {
  run: () => '',
  setUp(self: Command) {
    self.definition = procNamed(self.name);
    self.run = self.definition.run;
  },
};

export const startingCommands: Readonly<Record<string, Definition>> = Object.fromEntries(
  STARTING_PROCS.map((name) => [name, startingProc]),
);

function initialize(interp: Interpreter): Outcome {
  for (const name of STARTING_PROCS) createCommand(interp.global, name, procNamed(name));
  if (!interp.existsVar('::auto_path')) interp.setVar('::auto_path', '');
  interp.state(registry).finder = STANDARD_FINDER;
  return '';
}

/** Sources a file of the library, if the path names one. */
export function sourceFromLibrary(interp: Interpreter, path: string): Outcome | undefined {
  const slash = path.lastIndexOf('/');
  const [folder, name] = [path.slice(0, Math.max(slash, 0)), path.slice(slash + 1)];
  if (name !== 'init.tcl' && !FILES.some((file) => file.name === name)) return undefined;
  if (folder !== LIBRARY_FOLDER && folder !== libraryFolder(interp).replace(/\/+$/, '')) return undefined;
  if (name === 'init.tcl') return initialize(interp);
  const sources = FILES.filter((file) => file.name === name).map(({ source }) => source);
  return sources.length === 0 ? undefined : interp.evaluate(sources.join('\n'), interp.globalScope);
}

/** Sources the part of the library that defines a command, and tells whether there is one. */
export const loadFromLibrary = command('name', (args, interp) => {
  const name = toText(args[0]).replace(/^::/, '');
  const script =
    FILES.find(({ commands }) => commands.test(name)) ??
    bundledScripts.find(({ commands }) => commands.includes(`::${name}`));
  if (script === undefined) return 0;
  return andThen(interp.evaluate(script.source, interp.globalScope), (result) =>
    result instanceof Completion ? result : 1,
  );
});

/** Offers every bundled package, and tells whether one of them is what was asked for. */
export const offerBundled = command('name ?requirement ...?', (args, interp) => {
  const [wanted, ...requirements] = args.map(toText);
  for (const { name, version, source } of bundledPackages) {
    if (findOffer(interp, name, version) === undefined) offerPackage(interp, name, version, source);
  }
  return Number(
    bundledPackages.some(({ name, version }) => name === wanted && isAcceptable(version, requirements)),
  );
});
