/** Keeping what the name of a command has meant. */

import type { Value } from '../values/value.ts';
import { wordsOf } from '../values/words.ts';
import type { Command } from './command.ts';

/** A promise about a command's name: this stops holding before the name comes to mean something else. */
export class Lease {
  holds = true;
  /** One lease serves all the names that end alike. If any of those has qualifiers, it may lead to any namespace. */
  isQualified = false;
}

const EXPIRED = Object.assign(new Lease(), { holds: false });

/** Remembers what a command name meant the last time. See `Interpreter.commandAt`. */
export class CallSite {
  resolver: object | undefined = undefined;
  lease: Lease = EXPIRED;
  command: Command | undefined = undefined;

  constructor(public name: string) {}
}

/**
 * A call whose first argument is a literal, as in `$object method` or `binary encode`. A command that picks something
 * by that word keeps its choice here. See `Definition.select`.
 */
export class WordSite {
  /** What the word was last looked up in, and what it meant there. */
  table: unknown = undefined;
  choice: unknown = undefined;
  readonly words: readonly Value[];

  /** `command` is left out where the command's name is computed. */
  constructor(
    readonly word: string,
    readonly command?: CallSite,
  ) {
    this.words = wordsOf(word);
  }
}
