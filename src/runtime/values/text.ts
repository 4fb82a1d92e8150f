/** Strings that can carry a cached form. */

import { TclObject } from './value.ts';

/** Where a literal was written. */
export interface Origin {
  readonly file: string | undefined;
  readonly line: number;
  /** The line of an offset in the literal, where counting its own newlines could be wrong. */
  lineAt?(offset: number): number;
}

/** A value that began as a string. */
export class TclText extends TclObject {
  override form: unknown = undefined;

  constructor(
    text: string,
    readonly origin: Origin | undefined = undefined,
  ) {
    super();
    this.text = text;
  }

  protected render(): string {
    return this.text as string;
  }
}

/** V8 copies a shorter one. */
export const SHORTEST_SLICE = 13;

/** A string that holds no other. V8 makes a slice point into the whole string, and keep that alive. */
export function unshared(text: string): string {
  if (text.length < SHORTEST_SLICE) return text;
  // Joining two pieces makes a new flat string, where `+` would only point to them.
  return [text[0], text.slice(1)].join('');
}
