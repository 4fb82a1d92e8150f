/** `sin`, `cos` and `tan`, rounded as the C library rounds them. See `tables.ts`. */

import { arcSeries, ONE, setEntry, taylorParts, times } from './tables.ts';

/** Entries in a right angle, and in a whole turn. */
const QUARTER = 256;
const TURN = 4 * QUARTER;
/** The angle between entries, in pieces whose products with a count of steps are exact. */
const STEP_1 = 3.1415927410125732 / (2 * QUARTER);
const STEP_2 = -8.742277657347586e-8 / (2 * QUARTER);
const STEP_3 = -3.4302490200117637e-15 / (2 * QUARTER);
const STEP_4 = 2.1125998133974855e-23 / (2 * QUARTER);
/** Beyond this they are not. */
const WIDEST = 3e6;

const sines = new Float64Array(2 * TURN);

function fillSines(): void {
  const rightAngle = 8n * arcSeries(1, 5, -1) - 2n * arcSeries(1, 239, -1);
  const parts = taylorParts(rightAngle / BigInt(QUARTER));
  const twiceCosine = 2n * (parts[0] - parts[2]);
  for (let n = 1, last = 0n, sine = parts[1] - parts[3]; n < QUARTER; n++) {
    setEntry(sines, n, sine);
    setEntry(sines, 2 * QUARTER - n, sine);
    const next = times(sine, twiceCosine) - last;
    last = sine;
    sine = next;
  }
  setEntry(sines, QUARTER, ONE);
  for (let at = 0; at < TURN; at++) sines[TURN + at] = -sines[at];
}

/** What `shiftedSine` has rounded off. */
const roundedOff = new Float64Array(1);

/** The sine of an angle that is `shift` entries further on. */
function shiftedSine(x: number, shift: number): number {
  if (sines[TURN + 2] === 0) fillSines();
  const steps = Math.floor(x * ((2 * QUARTER) / Math.PI) + 0.5) | 0;
  const rough = x - steps * STEP_1 - steps * STEP_2;
  const head = Math.fround(rough - steps * STEP_3);
  const tail = rough - head - steps * STEP_3 - steps * STEP_4;
  const rest = head + tail;
  const square = rest * rest;

  const sineAt = 2 * ((steps + shift) & (TURN - 1));
  const cosineAt = (sineAt + 2 * QUARTER) & (2 * TURN - 1);
  const sine = sines[sineAt];
  const sineTail = sines[sineAt + 1];
  const cosine = sines[cosineAt];
  const cosineTail = sines[cosineAt + 1];
  const rise = cosine * head;
  const sum = sine + rise;
  const bend =
    (sine + sineTail) * (1 / 2 - square * (1 / 24 - square * (1 / 720))) +
    (cosine + cosineTail) * rest * (1 / 6 - square * (1 / 120));
  const small = sine - sum + rise + (sineTail + cosine * tail + cosineTail * rest - square * bend);
  const result = sum + small;
  roundedOff[0] = sum - result + small;
  return result;
}

/** Zero is left to `Math` too, which keeps its sign. */
function isOrdinary(x: number): boolean {
  return Math.abs(x) < WIDEST && x !== 0;
}

export function sin(x: number): number {
  return isOrdinary(x) ? shiftedSine(x, 0) : Math.sin(x);
}

export function cos(x: number): number {
  return Math.abs(x) < WIDEST ? shiftedSine(x, QUARTER) : Math.cos(x);
}

export function tan(x: number): number {
  if (!isOrdinary(x)) return Math.tan(x);
  const sine = shiftedSine(x, 0);
  const sineTail = roundedOff[0];
  const cosine = shiftedSine(x, QUARTER);
  const cosineHead = Math.fround(cosine);
  const head = Math.fround(sine / cosine);
  return head + (sine - head * cosineHead + sineTail - head * (cosine - cosineHead + roundedOff[0])) / cosine;
}
