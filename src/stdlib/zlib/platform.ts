/** What a platform may put in place of the portable checksums. */

export const platformChecksums: {
  /** `undefined` if it turns out to have none. */
  crc32?: (bytes: Uint8Array, start: number) => number | undefined;
} = {};
