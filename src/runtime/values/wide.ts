/** Integers a little too large for a `number`, as three words. `math/wide.ts` says why, and works on them. */

import { TclObject } from './value.ts';

/** 96 bits in two's complement. Each word is kept signed, which V8 stores without a box. */
export class Wide extends TclObject {
  override text: string | undefined = undefined;
  override form: unknown = undefined;

  constructor(
    public top: number,
    public middle: number,
    public low: number,
  ) {
    super();
  }

  toBigInt(): bigint {
    return (BigInt(this.top) << 64n) + (BigInt(this.middle >>> 0) << 32n) + BigInt(this.low >>> 0);
  }

  protected render(): string {
    return `${this.toBigInt()}`;
  }
}
