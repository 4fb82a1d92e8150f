/** What a platform may put in place of the portable way to spell bytes in hexadecimal. */

export const platformDigits: { hex?: (bytes: Uint8Array) => string } = {};
