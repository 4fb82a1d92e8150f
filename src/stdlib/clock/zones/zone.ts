/** What a time zone is, and the zones that are a fixed offset. */

export interface Period {
  /** Seconds east of Greenwich. */
  readonly offset: number;
  readonly name: string;
}

export interface Zone {
  periodAt(seconds: number): Period;
}

export function fixedZone(offset: number, name = spellOffset(offset)): Zone {
  const period = { offset, name };
  return { periodAt: () => period };
}

export function twoDigits(count: number): string {
  return count < 10 ? `0${count}` : `${count}`;
}

/** `+hhmm`, or `+hhmmss` if there are seconds. */
export function spellOffset(offset: number): string {
  const size = Math.abs(offset);
  const hoursAndMinutes = twoDigits(Math.floor(size / 3600)) + twoDigits(Math.floor(size / 60) % 60);
  return (offset < 0 ? '-' : '+') + hoursAndMinutes + (size % 60 === 0 ? '' : twoDigits(size % 60));
}

/** The zone that `+hh`, `+hhmm` or `+hhmmss` stands for, with or without colons. */
export function offsetZone(text: string): Zone | undefined {
  const match = /^([+-])(\d\d)(?::?(\d\d)(?::?(\d\d))?)?$/.exec(text);
  if (!match) return undefined;
  const size = 3600 * Number(match[2]) + 60 * Number(match[3] ?? 0) + Number(match[4] ?? 0);
  return fixedZone(match[1] === '-' ? 0 - size : size, text);
}

/**
 * From seconds on the wall clock to seconds since the epoch. Each guess at the offset leads to another,
 * and the first to come round again is taken, which also settles a time that a change of clocks skips.
 */
export function toUniversal(zone: Zone, local: number): number {
  const tried: number[] = [];
  let { offset } = zone.periodAt(local);
  while (!tried.includes(offset)) {
    tried.push(offset);
    offset = zone.periodAt(local - offset).offset;
  }
  return local - offset;
}
