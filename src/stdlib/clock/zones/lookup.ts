/** Finds a time zone by name: an offset, a POSIX string, or a place from the system's files or from `Intl`. */

import { tclError } from '../../../runtime/completion.ts';
import type { FileSystem } from '../../../runtime/host.ts';
import type { Interpreter, StateKey } from '../../../runtime/interpreter.ts';
import { elementsOf } from '../../../runtime/values/list.ts';
import { toText } from '../../../runtime/values/value.ts';
import { cached } from '../cache.ts';
import { intlZone } from './intl.ts';
import { posixZone } from './posix.ts';
import { tzifZone } from './tzif.ts';
import { fixedZone, offsetZone, spellOffset, type Zone } from './zone.ts';

export const ZONE_FOLDERS =
  '/usr/share/zoneinfo /usr/share/lib/zoneinfo /usr/lib/zoneinfo /usr/local/etc/zoneinfo';
export const GMT = fixedZone(0, 'GMT');

/** The zone that the C library would use. */
const LOCAL = ':localtime';
const MAX_FILE_SIZE = 1 << 20;

/** Per interpreter, since each may see different files. `null` remembers that a name means nothing. */
export const knownZones: StateKey<Map<string, Zone | null>> = { create: () => new Map() };

const engineZones = new Map<string, Zone | null>();

/** With no name, the zone that the environment or the system gives. */
export function findZone(interp: Interpreter, name: string): Zone {
  const chosen = name || environment(interp, 'TCL_TZ') || environment(interp, 'TZ');
  const zone = chosen === LOCAL ? null : lookUp(interp, chosen);
  if (zone !== null) return zone;
  if (name === '' || name === LOCAL)
    return withNumericNames(lookUp(interp, environment(interp, 'TZ')) ?? lookUp(interp, '') ?? GMT);
  throw tclError(`time zone ${name[0] === ':' ? `"${name}"` : name} not found`, 'CLOCK', 'badTimeZone', name);
}

function environment(interp: Interpreter, name: string): string {
  const { environment } = interp.host;
  return toText((environment ? environment[name] : interp.findVar(`::env(${name})`)) ?? '');
}

function lookUp(interp: Interpreter, name: string): Zone | null {
  return cached(interp.state(knownZones), name, (copy) => load(interp, copy) ?? null);
}

function load(interp: Interpreter, name: string): Zone | undefined {
  if (name === '') return readZone(interp.host.files, '/etc/localtime') ?? engineZone('');
  if (name[0] === ':') return placeZone(interp, name.slice(1));
  return offsetZone(name) ?? posixZone(name) ?? placeZone(interp, name);
}

function withNumericNames(zone: Zone): Zone {
  return {
    periodAt(seconds) {
      const { offset } = zone.periodAt(seconds);
      return { offset, name: spellOffset(offset) };
    },
  };
}

function placeZone(interp: Interpreter, place: string): Zone | undefined {
  if (place === 'UTC' || place === 'GMT') return fixedZone(0, place);
  if (!/^[\w+-]+(?:\/[\w+-]+)*$/.test(place)) return undefined;
  const { files } = interp.host;
  const folders = elementsOf(interp.findVar('::tcl::clock::ZoneinfoPaths') ?? '').map(toText);
  for (const folder of folders) {
    const zone = readZone(files, `${folder}/${place}`);
    if (zone !== undefined) return zone;
  }
  // Where the system has a database, it alone says which names exist.
  return folders.some((folder) => readZone(files, `${folder}/UTC`)) ? undefined : engineZone(place);
}

function engineZone(place: string): Zone | undefined {
  return cached(engineZones, place, (copy) => intlZone(copy || undefined) ?? null) ?? undefined;
}

function readZone(files: FileSystem | undefined, path: string): Zone | undefined {
  if (files === undefined) return undefined;
  let bytes: Uint8Array | undefined;
  try {
    const { type, size } = files.status(path, true);
    if (type !== 'file' || size > MAX_FILE_SIZE) return undefined;
    const stream = files.open(path, { read: true });
    try {
      bytes = stream.read?.(size, true);
    } finally {
      stream.close?.();
    }
  } catch {
    return undefined;
  }
  return bytes && tzifZone(bytes);
}
