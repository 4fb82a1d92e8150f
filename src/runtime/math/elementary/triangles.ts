/** The angles and the long side of a right triangle, rounded as the C library rounds them. See `tables.ts`. */

import { arcSeries, setEntry } from './tables.ts';

const STEPS = 256;
const RIGHT_ANGLE_HEAD = 3.1415927410125732 / 2;
const RIGHT_ANGLE_TAIL = -8.742278000372485e-8 / 2;

/** The angle whose tangent is n / STEPS, up to 1. */
const angles = new Float64Array(2 * STEPS + 2);

function fillAngles(): void {
  for (let n = 1, angle = 0n; n <= STEPS; n++)
    setEntry(angles, n, (angle += arcSeries(STEPS, STEPS ** 2 + n * (n - 1), -1)));
}

/** Whether a length can be split into a head and a tail. */
function isOrdinary(length: number): boolean {
  return length > 1e-30 && length < 1e30;
}

/** The angle of a point above the x axis, whose distances from the axes are `y + yMore` and `|x| + xMore`. */
function angleOf(y: number, yMore: number, x: number, xMore: number): number {
  const width = Math.abs(x);
  // The angle is measured from the nearer axis.
  const isSteep = y > width;
  const long = isSteep ? y : width;
  const short = isSteep ? width : y;
  const longHead = Math.fround(long);
  const shortHead = Math.fround(short);
  const longTail = long - longHead + (isSteep ? yMore : xMore);
  const shortTail = short - shortHead + (isSteep ? xMore : yMore);
  const index = ((short / long) * STEPS + 0.5) | 0;

  // Turning back by the entry's angle leaves a small one, whose tangent is `rise / run`.
  const slope = index / STEPS;
  const riseHead = shortHead - slope * longHead;
  const riseTail = shortTail - slope * longTail;
  const runTail = slope * shortHead + (longTail + slope * shortTail);
  const inverse = 1 / (longHead + runTail);
  const rest = (riseHead + riseTail) * inverse;
  const head = Math.fround(rest);
  const tail = (riseHead - head * longHead + riseTail - head * runTail) * inverse;
  const square = rest * rest;
  const small = tail - rest * square * (1 / 3 - square * (0.2 - square * (1 / 7)));
  return fromAxis(isSteep ? 1 : x < 0 ? 2 : 0, isSteep === x < 0 ? 1 : -1, index, head, small);
}

/** So many right angles, plus or minus an entry's angle and a further `head + tail`. */
function fromAxis(quarters: number, sign: number, index: number, head: number, tail: number): number {
  if (angles[2 * STEPS] === 0) fillAngles();
  const known = quarters * RIGHT_ANGLE_HEAD + sign * angles[2 * index];
  const sum = known + sign * head;
  const small = quarters * RIGHT_ANGLE_TAIL + sign * (angles[2 * index + 1] + tail);
  return sum + (known - sum + sign * head + small);
}

export function atan2(y: number, x: number): number {
  if (!isOrdinary(Math.abs(y)) || !isOrdinary(Math.abs(x))) return Math.atan2(y, x);
  return (y < 0 ? -1 : 1) * angleOf(Math.abs(y), 0, x, 0);
}

export function atan(x: number): number {
  return atan2(x, 1);
}

/** `a² + b² - c²`, where that is nearly 0. */
function misfit(a: number, b: number, c: number): number {
  const long = a > b ? a : b;
  const short = a > b ? b : a;
  const longHead = Math.fround(long);
  const shortHead = Math.fround(short);
  const head = Math.fround(c);
  const longTail = long - longHead;
  return (
    longHead * longHead -
    head * head +
    shortHead * shortHead +
    2 * longHead * longTail +
    (longTail * longTail + (short - shortHead) * (short + shortHead) - (c - head) * (c + head))
  );
}

export function hypot(x: number, y: number): number {
  const rough = Math.sqrt(x * x + y * y);
  return isOrdinary(rough) ? rough + misfit(Math.abs(x), Math.abs(y), rough) / (2 * rough) : Math.hypot(x, y);
}

export function asin(x: number): number {
  const height = Math.abs(x);
  if (!(height < 1 && isOrdinary(height))) return Math.asin(x);
  const width = Math.sqrt((1 - x) * (1 + x));
  return (x < 0 ? -1 : 1) * angleOf(height, 0, width, misfit(height, width, 1) / (-2 * width));
}

export function acos(x: number): number {
  const width = Math.abs(x);
  if (!(width < 1 && isOrdinary(width))) return Math.acos(x);
  const height = Math.sqrt((1 - x) * (1 + x));
  return angleOf(height, misfit(width, height, 1) / (-2 * height), x, 0);
}
