/** Where each arm of an inlined `switch` begins. */

import { toKey, type Key, type Value } from '../runtime/values/value.ts';
import { Label } from './bytecode.ts';

export class JumpTable {
  readonly labels = new Map<Key, Label>();
  /** The same for keys of one ASCII character, by its code, and for small integers. Scanners and machines have those. */
  private readonly byCode: Label[] = [];
  private readonly byNumber: Label[] = [];

  /** The first arm with a key is the one that counts. */
  add(key: Key, label: Label): void {
    if (this.labels.has(key)) return;
    this.labels.set(key, label);
    if (typeof key === 'number') putAt(this.byNumber, key, label);
    if (`${key}`.length === 1) putAt(this.byCode, `${key}`.charCodeAt(0), label);
  }

  get targets(): number[] {
    return [...this.labels.values()].map((label) => label.pc);
  }

  /** -1 if no arm has the value. */
  targetOf(value: Value): number {
    const isCharacter = typeof value === 'string' && value.length === 1;
    const index = isCharacter ? value.charCodeAt(0) : typeof value === 'number' ? value : -1;
    if (index < 0 || index >= INDEXED_KEYS) return this.labels.get(toKey(value))?.pc ?? -1;
    const labels = isCharacter ? this.byCode : this.byNumber;
    return index < labels.length ? labels[index].pc : -1;
  }
}

const INDEXED_KEYS = 128;
const NOWHERE = new Label();

function putAt(labels: Label[], index: number, label: Label): void {
  if (index < 0 || index >= INDEXED_KEYS) return;
  while (labels.length <= index) labels.push(NOWHERE);
  labels[index] = label;
}
