/** Long ASCII texts as bytes. The platform converts both ways many times faster than a loop could. */

import { reserveText } from '../../runtime/meter.ts';

/** A shorter one is not worth the calls. */
export const LONG_TEXT = 200;

let encoder: InstanceType<typeof TextEncoder> | undefined;
let decoder: InstanceType<typeof TextDecoder> | undefined;

/** A new array, or `undefined` if the text is not all ASCII. */
export function asciiOf(text: string): Uint8Array | undefined {
  reserveText(text.length, 2 * text.length);
  const bytes = new Uint8Array(text.length);
  return (encoder ??= new TextEncoder()).encodeInto(text, bytes).read === text.length ? bytes : undefined;
}

export function asciiToText(bytes: Uint8Array): string {
  return (decoder ??= new TextDecoder()).decode(bytes);
}
