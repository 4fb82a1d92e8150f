/** Keeping what the name of a command has meant. */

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
