/** What a platform may put in place of the portable way to spell bytes in hexadecimal, and to read them. */

export const platformDigits: {
  hex?: (bytes: Uint8Array) => string;
  /** Fills bytes from `offset` with pairs of digits, up to the first pair that is none, and tells how many it has filled. */
  readHex?: (text: string, bytes: Uint8Array, offset: number) => number;
} = {};
