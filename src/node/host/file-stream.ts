/**
 * An open file.
 *
 * Node cannot move a descriptor's offset. So a file is read and written at that offset, which children
 * share, until the first seek; from then on, each call names its position.
 */

import {
  closeSync,
  constants,
  fstatSync,
  ftruncateSync,
  openSync,
  readFileSync,
  readSync,
  writeSync,
} from 'node:fs';
import { systemError, type Stream } from '../../runtime/host.ts';
import { passingBytes } from '../../runtime/values/passing-bytes.ts';

/** A stream that can be handed to a child process. */
export interface Inheritable extends Stream {
  descriptorForChild(): number;
}

const SCRATCH_SIZE = 1 << 16;
/** Clearing a large buffer takes longer than finding that a file has ended, so it is kept until a read fills it. */
let scratch: Uint8Array | undefined;

/** Up to `size` bytes, in an array of just their length. */
export function readBytes(descriptor: number, size: number, position: number | null): Uint8Array {
  if (scratch === undefined || scratch.length < size) scratch = new Uint8Array(Math.max(size, SCRATCH_SIZE));
  const buffer = scratch;
  const count = readSync(descriptor, buffer, 0, size, position);
  if (count === buffer.length && count > SCRATCH_SIZE) {
    scratch = undefined;
    return buffer;
  }
  const bytes = passingBytes(count);
  bytes.set(buffer.subarray(0, count));
  return bytes;
}

export class FileStream implements Inheritable {
  private position = 0;
  /** Where the descriptor's own offset was left, once the file has been moved away from it. */
  private parkedAt: number | undefined = undefined;

  constructor(
    private descriptor: number,
    private readonly appends: boolean,
    /** Whether another process may move the offset. */
    private isShared = false,
  ) {}

  /** Keeps the descriptor's offset where it is, for a child to start from. */
  park(): this {
    this.parkedAt ??= this.currentPosition();
    return this;
  }

  read(size: number): Uint8Array {
    const bytes = readBytes(this.descriptor, size, this.parkedAt === undefined ? null : this.position);
    this.position += bytes.length;
    return bytes;
  }

  write(bytes: Uint8Array): number {
    const position = this.parkedAt === undefined || this.appends ? null : this.position;
    const count = writeSync(this.descriptor, bytes, 0, bytes.length, position);
    this.position = this.appends ? fstatSync(this.descriptor).size : this.position + count;
    return count;
  }

  private currentPosition(): number {
    if (!this.isShared || this.parkedAt !== undefined) return this.position;
    try {
      const facts = readFileSync(`/proc/self/fdinfo/${this.descriptor}`, 'latin1');
      this.position = Number(/^pos:\s*(\d+)/.exec(facts)?.[1] ?? this.position);
    } catch {
      // Only Linux tells where a child has left the offset.
    }
    return this.position;
  }

  seek(offset: number, origin: 'start' | 'current' | 'end'): number {
    const current = this.currentPosition();
    const target =
      offset + (origin === 'start' ? 0 : origin === 'end' ? fstatSync(this.descriptor).size : current);
    if (target < 0 || !Number.isSafeInteger(target)) throw systemError('EINVAL');
    if (target !== current) this.parkedAt ??= current;
    return (this.position = target);
  }

  truncate(length: number): void {
    ftruncateSync(this.descriptor, length);
  }

  descriptorForChild(): number {
    if (this.parkedAt !== undefined && this.parkedAt !== this.position && !this.appends) this.reopenInPlace();
    if (this.parkedAt === this.position) this.parkedAt = undefined;
    this.isShared = true;
    return this.descriptor;
  }

  /** Brings the offset to the position the only way there is: by reading up to it through a new descriptor. */
  private reopenInPlace(): void {
    const link = `/proc/self/fd/${this.descriptor}`;
    const flags =
      /^flags:\s*(\d+)/m.exec(readFileSync(link.replace('/fd/', '/fdinfo/'), 'latin1'))?.[1] ?? '0';
    const fresh = openSync(link, parseInt(flags, 8) & 3 ? constants.O_RDWR : constants.O_RDONLY);
    let offset = 0;
    for (let count = 1; count > 0 && offset < this.position; offset += count)
      count = readBytes(fresh, Math.min(this.position - offset, SCRATCH_SIZE), null).length;
    this.close();
    this.descriptor = fresh;
    this.parkedAt = offset;
  }

  close(): void {
    closeDescriptor(this.descriptor);
  }
}

/** The standard descriptors are never left free, or the next file to be opened would get Node's own messages. */
export function closeDescriptor(descriptor: number): void {
  closeSync(descriptor);
  if (descriptor <= 2) openSync('/dev/null', constants.O_RDWR);
}
