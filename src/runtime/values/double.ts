/** Floating-point values, and how Tcl spells them. */

import { TclObject } from './value.ts';

/** Doubles are boxed so that a bare `number` always means an integer: 2.0 and 2 are different strings. */
export class TclDouble extends TclObject {
  override text: string | undefined = undefined;
  override form: unknown = undefined;

  constructor(readonly value: number) {
    super();
  }

  override spells(text: string): boolean {
    return text !== '' && this.toString() === text;
  }

  protected render(): string {
    return formatDouble(this.value);
  }
}

// V8 lays the field out for the first value that it sees, and discards optimised code if it has to change that.
new TclDouble(0.5);

/** The `tcl_precision` of the running interpreter; 0 asks for the shortest digits that read back exactly. */
export const doubleFormat = { precision: 0 };

export function formatDouble(value: number, precision = doubleFormat.precision): string {
  if (value !== value) return 'NaN';
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const magnitude = Math.abs(value);
  if (magnitude === Infinity) return value < 0 ? '-Inf' : 'Inf';
  if (precision !== 0) return (value < 0 ? '-' : '') + formatRounded(magnitude, precision);
  if (magnitude < 1e-4 || magnitude >= 1e17) return value.toExponential();
  return withPoint(value);
}

function formatRounded(magnitude: number, precision: number): string {
  const [mantissa, power] = magnitude.toExponential(precision - 1).split('e');
  const exponent = Number(power);
  const digits = mantissa.replace('.', '').replace(/0+$/, '');
  if (exponent < -4 || exponent > 16)
    return `${digits.replace(/^.(?=.)/, '$&.')}e${power[0]}${power.slice(1).padStart(2, '0')}`;
  if (exponent < 0) return `0.${'0'.repeat(-exponent - 1)}${digits}`;
  return `${digits.slice(0, exponent + 1).padEnd(exponent + 1, '0')}.${digits.slice(exponent + 1) || '0'}`;
}

function withPoint(value: number): string {
  return Number.isInteger(value) ? `${value}.0` : `${value}`;
}
