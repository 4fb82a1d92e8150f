/** What an interpreter knows about packages: the versions on offer, and the one that has been provided. */

import { tclError, type Outcome } from '../../runtime/completion.ts';
import type { Interpreter, StateKey } from '../../runtime/interpreter.ts';
import { sameText, type Value } from '../../runtime/values/value.ts';
import { isSafe } from '../interps/lineage.ts';
import { PATCH_LEVEL } from '../introspection/release.ts';
import { checkVersion, compareVersions } from './versions.ts';

/** A script that must provide the package, or a function after which it counts as provided. */
type Loader = Value | ((interp: Interpreter) => Outcome);

export interface Offer {
  readonly version: string;
  readonly load: Loader;
}

interface Package {
  provided?: string;
  /** The version whose loader is running. */
  loading?: string;
  offers: readonly Offer[];
}

interface Registry {
  readonly packages: Map<string, Package>;
  /** The script of `package unknown`. */
  finder: Value;
  preference: 'stable' | 'latest';
  /** Counts the times that an offer has been replaced or forgotten. */
  withdrawals: number;
}

export const STANDARD_FINDER = '::tcl::tm::UnknownHandler ::tclPkgUnknown';

function copyOf(original: Registry): Registry {
  const packages = [...original.packages].map(
    ([name, { provided, offers }]) => [name, { provided, offers }] as const,
  );
  return { ...original, packages: new Map(packages) };
}

export const registry: StateKey<Registry> = {
  create(interp) {
    const builtIn = { zlib: '2.0.1', TclOO: '1.1.0', 'tcl::tommath': PATCH_LEVEL, Tcl: PATCH_LEVEL };
    const prefersLatest = interp.host.environment?.TCL_PKG_PREFER_LATEST !== undefined;
    const packages = new Map<string, Package>(
      Object.entries(builtIn).map(([name, provided]) => [name, { provided, offers: [] }]),
    );
    packages.set('TclOO', { provided: builtIn.TclOO, offers: [{ version: builtIn.TclOO, load: '' }] });
    return {
      packages,
      finder: isSafe(interp) ? '' : STANDARD_FINDER,
      preference: prefersLatest ? 'latest' : 'stable',
      withdrawals: 0,
    };
  },
  snapshot(state) {
    const frozen = copyOf(state);
    return () => copyOf(frozen);
  },
};

export function findPackage(interp: Interpreter, name: string): Package | undefined {
  return interp.state(registry).packages.get(name);
}

export function obtainPackage(interp: Interpreter, name: string): Package {
  const known = findPackage(interp, name) ?? { offers: [] };
  interp.state(registry).packages.set(name, known);
  return known;
}

export function findOffer(interp: Interpreter, name: string, version: string): Offer | undefined {
  return findPackage(interp, name)?.offers.find((offer) => compareVersions(offer.version, version) === 0);
}

function isSameLoader(one: Loader, other: Loader): boolean {
  return typeof one === 'function' || typeof other === 'function' ? one === other : sameText(one, other);
}

/** What `package ifneeded` does. */
export function offerPackage(interp: Interpreter, name: string, version: string, load: Loader): void {
  const replaced = findOffer(interp, name, checkVersion(version));
  if (replaced && isSameLoader(replaced.load, load)) return;
  if (replaced) interp.state(registry).withdrawals++;
  const known = obtainPackage(interp, name);
  known.offers = replaced
    ? known.offers.map((offer) => (offer === replaced ? { ...offer, load } : offer))
    : [...known.offers, { version, load }];
}

/** What `package provide` does. */
export function providePackage(interp: Interpreter, name: string, version: string): void {
  checkVersion(version);
  const provided = (obtainPackage(interp, name).provided ??= version);
  if (compareVersions(provided, version) === 0) return;
  const message = `conflicting versions provided for package "${name}": ${provided}, then ${version}`;
  throw tclError(message, 'TCL', 'PACKAGE', 'VERSIONCONFLICT');
}
