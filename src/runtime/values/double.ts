/** Floating-point values, and how Tcl spells them. */

import { general } from './float-digits.ts';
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

/** Like `%g`, except that it always looks like a double, and has no exponent below 1e17. */
function formatRounded(magnitude: number, precision: number): string {
  const text = general(magnitude, precision, false);
  const mark = text.indexOf('e');
  if (mark < 0) return text.includes('.') ? text : `${text}.0`;
  const exponent = Number(text.slice(mark + 1));
  if (exponent < 0 || exponent > 16) return text;
  const digits = text.slice(0, mark).replace('.', '');
  return `${digits.padEnd(exponent + 1, '0')}.0`;
}

function withPoint(value: number): string {
  return Number.isInteger(value) ? `${value}.0` : `${value}`;
}
