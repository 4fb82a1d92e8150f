/**
 * Converting bigints to decimal and back. JavaScript takes seconds over millions of digits and cannot
 * be stopped meanwhile, so those are done in halves.
 */

import { spend } from '../meter.ts';

const PIECE_DIGITS = 20_000;
const PIECE = 1n << BigInt(3 * PIECE_DIGITS);
const NEGATIVE_PIECE = -PIECE;
const WORK_PER_DIGIT = 50;

/** Ten to the power of `PIECE_DIGITS`, and its repeated squares for as long as `isNeeded`. */
function scales(isNeeded: (count: number) => boolean): bigint[] {
  const found = [10n ** BigInt(PIECE_DIGITS)];
  while (isNeeded(found.length)) {
    spend(PIECE_DIGITS * WORK_PER_DIGIT);
    found.push(found[found.length - 1] ** 2n);
  }
  return found;
}

/** A bigint has nowhere to keep its string, and scripts go through the digits of one or two with `string index`. */
let latest = { integer: 0n, text: '0' };
let previous = latest;

export function spellBigInt(integer: bigint): string {
  if (integer === latest.integer) return latest.text;
  if (integer === previous.integer) return previous.text;
  const text = spellAnew(integer);
  previous = latest;
  latest = { integer, text };
  return text;
}

function spellAnew(integer: bigint): string {
  if (integer >= PIECE || integer <= NEGATIVE_PIECE)
    return integer < 0n ? `-${spellInHalves(-integer)}` : spellInHalves(integer);
  const text = `${integer}`;
  spend(text.length * WORK_PER_DIGIT);
  return text;
}

function spellInHalves(magnitude: bigint): string {
  const digits = Math.ceil(magnitude.toString(16).length * Math.log10(16));
  const divisors = scales((count) => PIECE_DIGITS << count < digits);
  const spell = (part: bigint, level: number): string => {
    spend(PIECE_DIGITS * WORK_PER_DIGIT);
    if (level < 0) return `${part}`;
    const high = part / divisors[level];
    if (high === 0n) return spell(part, level - 1);
    const low = spell(part - high * divisors[level], level - 1);
    return spell(high, level - 1) + low.padStart(PIECE_DIGITS << level, '0');
  };
  return spell(magnitude, divisors.length - 1);
}

/** `digits` are decimal, or follow a prefix such as `0x`. */
export function readBigInt(digits: string): bigint {
  spend(digits.length * WORK_PER_DIGIT);
  if (digits.length <= PIECE_DIGITS || /^0[box]/i.test(digits)) return BigInt(digits);
  const factors = scales((count) => PIECE_DIGITS << count < digits.length);
  const read = (part: string, level: number): bigint => {
    spend(PIECE_DIGITS * WORK_PER_DIGIT);
    if (level < 0) return BigInt(part);
    const cut = Math.max(part.length - (PIECE_DIGITS << level), 0);
    return read(part.slice(0, cut), level - 1) * factors[level] + read(part.slice(cut), level - 1);
  };
  return read(digits, factors.length - 1);
}
