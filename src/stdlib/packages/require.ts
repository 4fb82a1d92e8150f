/** Choosing a version of a package and loading it. */

import { attempt, Code, Completion, tclError, type Result } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import type { Routine } from '../../runtime/suspension.ts';
import { listOf } from '../../runtime/values/list.ts';
import { toText } from '../../runtime/values/value.ts';
import { findPackage, obtainPackage, registry, type Offer } from './registry.ts';
import { compareVersions, describeRequirements, isAcceptable, isStable } from './versions.ts';

function packageError(message: string, reason: string): Completion {
  return tclError(message, 'TCL', 'PACKAGE', reason);
}

export function* requirePackage(interp: Interpreter, name: string, requirements: readonly string[]): Routine {
  yield* loadBestOffer(interp, name, requirements);
  const finder = toText(interp.state(registry).finder);
  if (findPackage(interp, name)?.provided === undefined && finder !== '') {
    const args = listOf([name, ...(requirements.length > 0 ? requirements : ['0-'])]);
    const result = yield interp.evaluate(`${finder} ${toText(args)}`, interp.globalScope);
    if (result instanceof Completion) return asError(result, '').addTrace('("package unknown" script)');
    yield* loadBestOffer(interp, name, requirements);
  }
  const provided = findPackage(interp, name)?.provided;
  if (provided === undefined)
    return packageError(`can't find package ${name}${describeRequirements(requirements)}`, 'UNFOUND');
  if (isAcceptable(provided, requirements)) return provided;
  const message = `version conflict for package "${name}": have ${provided}, need${describeRequirements(requirements)}`;
  return packageError(message, 'VERSIONCONFLICT');
}

function asError(completion: Completion, preamble: string): Completion {
  if (completion.code === Code.Error) return completion;
  return packageError(`${preamble}bad return code: ${completion.code}`, 'BADRESULT');
}

function bestOffer(offers: readonly Offer[], prefersStable: boolean): Offer | undefined {
  const newestFirst = offers.toSorted((one, other) => compareVersions(other.version, one.version));
  return (prefersStable ? newestFirst.find(({ version }) => isStable(version)) : undefined) ?? newestFirst[0];
}

/** Does nothing if the package has been provided, or no offer will do. */
function* loadBestOffer(interp: Interpreter, name: string, requirements: readonly string[]): Routine<void> {
  const known = findPackage(interp, name);
  if (known === undefined || known.provided !== undefined) return;
  if (known.loading !== undefined) {
    const cycle = `attempt to provide ${name} ${known.loading} requires ${name}${describeRequirements(requirements)}`;
    throw packageError(`circular package dependency: ${cycle}`, 'CIRCULARITY');
  }
  const acceptable = known.offers.filter(({ version }) => isAcceptable(version, requirements));
  const offer = bestOffer(acceptable, interp.state(registry).preference === 'stable');
  if (offer === undefined) return;

  const { version, load } = offer;
  known.loading = version;
  const result = yield typeof load === 'function'
    ? attempt(() => load(interp))
    : interp.evaluate(load, interp.globalScope);
  // The script may have forgotten the package and made it known again.
  const loaded = obtainPackage(interp, name);
  known.loading = undefined;
  if (typeof load === 'function') loaded.provided ??= version;
  const failure = failureOf(result, name, version, loaded.provided);
  if (failure === undefined) return;
  loaded.provided = undefined;
  throw failure.addTrace(`("package ifneeded ${name} ${version}" script)`);
}

function failureOf(
  result: Result,
  name: string,
  version: string,
  provided: string | undefined,
): Completion | undefined {
  const preamble = `attempt to provide package ${name} ${version} failed: `;
  if (result instanceof Completion) return asError(result, preamble);
  if (provided === undefined)
    return packageError(`${preamble}no version of package ${name} provided`, 'UNPROVIDED');
  if (compareVersions(provided, version) === 0) return undefined;
  return packageError(`${preamble}package ${name} ${provided} provided instead`, 'WRONGPROVIDE');
}
