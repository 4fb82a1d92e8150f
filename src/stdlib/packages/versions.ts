/** Version numbers such as `8.6b2`, and requirements such as `8.5-9`. */

import { tclError } from '../../runtime/completion.ts';
import { reserveInteger, spendOn } from '../../runtime/meter.ts';
import { readBigInt } from '../../runtime/values/long-integer.ts';

const ALPHA = -2n;
const BETA = -1n;

/** What even a small bigint takes. */
const LEAST_BITS = 256;

const VERSIONS_KEPT = 1000;
const LONGEST_VERSION_KEPT = 30;
const parsed = new Map<string, readonly bigint[]>();

export function isStable(version: string): boolean {
  return !/[ab]/.test(version);
}

export function checkVersion(version: string): string {
  partsOf(version);
  return version;
}

/** Most requirements are a single version, and `split` is a call into V8's runtime. */
function boundsOf(requirement: string): string[] {
  return requirement.includes('-') ? requirement.split('-') : [requirement];
}

export function checkRequirement(requirement: string): string {
  const bounds = boundsOf(requirement);
  if (bounds.length > 2) {
    throw tclError(`expected versionMin-versionMax but got "${requirement}"`, 'TCL', 'VALUE', 'VERSIONRANGE');
  }
  checkVersion(bounds[0]);
  if (bounds[1]) checkVersion(bounds[1]);
  return requirement;
}

/** Throws unless it is a version. `a` and `b` become parts of their own, below zero. */
function partsOf(version: string): readonly bigint[] {
  let parts = parsed.get(version);
  if (parts !== undefined) return parts;
  spendOn(version);
  if (!/^\d+(\.\d+)*([ab]\d+(\.\d+)*)?$/.test(version))
    throw tclError(`expected version number but got "${version}"`, 'TCL', 'VALUE', 'VERSION');
  parts = (version.match(/\d+|[ab]/g) ?? []).map((part) => {
    reserveInteger(4 * part.length + LEAST_BITS);
    return part === 'a' ? ALPHA : part === 'b' ? BETA : readBigInt(part);
  });
  if (parsed.size >= VERSIONS_KEPT) parsed.clear();
  if (version.length <= LONGEST_VERSION_KEPT) parsed.set(version, parts);
  return parts;
}

function compareParts(left: readonly bigint[], right: readonly bigint[]): number {
  for (let at = 0; at < left.length || at < right.length; at++) {
    const one = at < left.length ? left[at] : 0n;
    const other = at < right.length ? right[at] : 0n;
    if (one !== other) return one < other ? -1 : 1;
  }
  return 0;
}

export function compareVersions(left: string, right: string): number {
  return left === right ? 0 : compareParts(partsOf(left), partsOf(right));
}

function satisfies(version: string, requirement: string): boolean {
  const [min, max] = boundsOf(requirement) as [string, string | undefined];
  if (max && compareVersions(min, max) === 0) return compareVersions(version, min) === 0;
  const parts = partsOf(version);
  // A bound takes in its own alpha and beta releases.
  const reaches = (bound: string): boolean => compareParts(parts, [...partsOf(bound), ALPHA]) >= 0;
  if (max === undefined) return reaches(min) && parts[0] === partsOf(min)[0];
  return reaches(min) && (max === '' || !reaches(max));
}

/** Whether the version meets any of the requirements, or there are none. */
export function isAcceptable(version: string, requirements: readonly string[]): boolean {
  return requirements.length === 0 || requirements.some((requirement) => satisfies(version, requirement));
}

/** For a message: each requirement after a space. */
export function describeRequirements(requirements: readonly string[]): string {
  const describe = (requirement: string): string => {
    const [min, max] = boundsOf(requirement);
    return min === max ? ` exactly ${min}` : ` ${requirement}`;
  };
  return requirements.map(describe).join('');
}
