/** Integers a little too large for a `number`, as two halves. `math/wide.ts` says why, and works on them. */

import { TclObject } from './value.ts';

/** `high * 2^32`, plus the 32 bits of `low`. */
export class Wide extends TclObject {
  override text: string | undefined = undefined;
  override form: unknown = undefined;

  constructor(
    readonly high: number,
    readonly low: number,
  ) {
    super();
  }

  toBigInt(): bigint {
    return (BigInt(this.high) << 32n) + BigInt(this.low >>> 0);
  }

  protected render(): string {
    return `${this.toBigInt()}`;
  }
}

// V8 lays the field out for the first value that it sees, and discards optimised code if it has to change that.
new Wide(2 ** 40, 0);
