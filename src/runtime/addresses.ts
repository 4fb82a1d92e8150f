/** Remembering where absolute names lead, which saves splitting them and hashing each part. */

import { without, type Listing } from './listing.ts';
import type { Namespace } from './namespace.ts';
import { Flag, type Variable } from './variables/variable.ts';

/** The namespace that a name's qualifiers lead to, and the rest of the name. */
export interface Address {
  readonly home: Namespace;
  readonly tail: string;
  /** See `variableAt`. */
  variable: Variable;
  /** The namespace that the whole name last meant. */
  child: Namespace | undefined;
}

export function variableAt(address: Address): Variable | undefined {
  if (address.variable.flags < Flag.Link) return address.variable;
  const variable = address.home.variables.get(address.tail);
  if (variable !== undefined) address.variable = variable;
  return variable;
}

const LEAST_ROOM = 4096;

/** Scripts make records of arrays with names such as `::node7`, so it grows with the variables that there are. */
export class Addresses {
  byName: Listing<string, Address> = new Map();
  private room = LEAST_ROOM;

  add(name: string, address: Address): void {
    if (this.byName.size >= this.room) this.sweep();
    this.byName.set(name, address);
  }

  drop(name: string): void {
    this.byName = without(this.byName, name);
  }

  private sweep(): void {
    const kept = new Map<string, Address>();
    for (const [name, address] of this.byName) {
      const { home, tail, variable, child } = address;
      // A name with extra colons is one of very many for its variable.
      if (
        (variable.flags < Flag.Link || child?.deleted === false) &&
        name.length <= home.fullName.length + 2 + tail.length
      )
        kept.set(name, address);
    }
    this.byName = kept;
    this.room = Math.max(LEAST_ROOM, 2 * kept.size);
  }
}
