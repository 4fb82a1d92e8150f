/** Long ASCII texts as bytes. The platform converts both ways many times faster than a loop could. */

import { reserveText } from '../../runtime/meter.ts';

/** A shorter one is not worth the calls. */
export const LONG_TEXT = 200;

/** Making a typed array takes longer than filling a short one. */
const SHARED_SIZE = 1 << 15;
let shared: Uint8Array | undefined;
let encoder: InstanceType<typeof TextEncoder> | undefined;

/** `undefined` if the text is not all ASCII. The array is good until the next call. */
export function asciiOf(text: string): Uint8Array | undefined {
  reserveText(text.length, 2 * text.length);
  const bytes =
    text.length > SHARED_SIZE
      ? new Uint8Array(text.length)
      : (shared ??= new Uint8Array(SHARED_SIZE)).subarray(0, text.length);
  return (encoder ??= new TextEncoder()).encodeInto(text, bytes).read === text.length ? bytes : undefined;
}
