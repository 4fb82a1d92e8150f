// Properties of the calendar, with JavaScript's own as the reference.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Interp } from '../../src/api/index.ts';

const SETTINGS = { seed: 86, numRuns: 300 };
const interp = new Interp();
const clock = (...words) => `${interp.call('clock', ...words)}`;

/** From the year 1600 to the year 9999. */
const times = fc.integer({ min: -11_676_096_000, max: 253_402_214_400 });

test('a Gregorian date is the one that Date gives', () => {
  const property = fc.property(times, (time) => {
    const date = new Date(1000 * time);
    const expected = `${date.toISOString().slice(0, 19)} ${date.getUTCDay()}`;
    expect(clock('format', time, '-gmt', 1, '-format', '%Y-%m-%dT%T %w')).toBe(expected);
  });
  fc.assert(property, SETTINGS);
});

test('scanning undoes formatting, in any zone', () => {
  const formats = fc.constantFrom(
    '%Y-%m-%d %T %z',
    '%Y %j %r %z',
    '%G-W%V-%u %T%z',
    '%J %T %z',
    '%e %B %Y %T %z',
  );
  const zones = fc.constantFrom('+0545', ':Europe/Dublin', ':Australia/Lord_Howe', 'EST5EDT,M3.2.0,M11.1.0');
  const property = fc.property(times, formats, zones, (time, format, zone) => {
    const text = clock('format', time, '-format', format, '-timezone', zone);
    expect(clock('scan', text, '-format', format)).toBe(`${time}`);
  });
  fc.assert(property, SETTINGS);
});
