/** A pipe, a terminal or a socket: a descriptor that is not always ready. */

import { closeSync, constants, openSync, writeSync } from 'node:fs';
import { systemError, type Side, type Stream } from '../../runtime/host.ts';
import { closeDescriptor, readBytes, type Inheritable } from './file-stream.ts';
import { ask, noteAction, subscribe, tell, unsubscribe } from './io-thread.ts';
import type { News } from './messages.ts';

const READ_AHEAD = 1 << 16;
/** Node cannot say when a descriptor becomes writable, except by finishing a write. This much is used to ask. */
const PROBE_SIZE = 4096;

function errnoOf(thrown: unknown): string {
  return (thrown as NodeJS.ErrnoException).code ?? 'EIO';
}

export class PipeStream implements Inheritable {
  onChange: Stream['onChange'] = undefined;
  /** A descriptor for the same pipe that never blocks. */
  protected nonblocking: number | undefined = undefined;
  /** The I/O thread's number for `nonblocking`, once it has taken that over. */
  protected id: number | undefined = undefined;
  private isWatched = false;
  private sending = false;
  /** What was read in order to find out whether there was anything. */
  private early: Uint8Array | undefined = undefined;
  private readonly failures: Partial<Record<Side, string>> = {};

  constructor(
    protected descriptor: number,
    /** The flags to open it with again. */
    private readonly access: number,
  ) {}

  /**
   * Being nonblocking is shared by every process that has inherited a descriptor, and few programs expect
   * it. Where the pipe can be opened a second time, they need not know.
   */
  private nonblockingDescriptor(): number {
    if (this.nonblocking !== undefined) return this.nonblocking;
    try {
      const flags = this.access | constants.O_NONBLOCK | constants.O_NOCTTY;
      return (this.nonblocking = openSync(`/proc/self/fd/${this.descriptor}`, flags));
    } catch {
      this.nonblocking = this.descriptor;
      this.adopted();
      return this.descriptor;
    }
  }

  private adopted(): number {
    const descriptor = this.nonblockingDescriptor();
    if (this.id !== undefined) return this.id;
    this.id = subscribe((news) => this.hear(news));
    ask('adopt', this.id, descriptor);
    return this.id;
  }

  protected hear(news: News): void {
    if (news.kind === 'readable') this.isWatched = false;
    if (news.kind === 'sent') {
      this.sending = false;
      this.failures.write = news.errno;
    }
    this.onChange?.();
  }

  private reportFailure(side: Side): void {
    const errno = this.failures[side];
    if (errno === undefined) return;
    this.failures[side] = undefined;
    throw systemError(errno);
  }

  read(size: number, mayBlock: boolean): Uint8Array | undefined {
    const { early } = this;
    if (early !== undefined) {
      this.early = early.length > size ? early.subarray(size) : undefined;
      return early.subarray(0, size);
    }
    this.reportFailure('read');
    try {
      return readBytes(mayBlock ? this.descriptor : this.nonblockingDescriptor(), size, null);
    } catch (thrown) {
      if (errnoOf(thrown) === 'EAGAIN' || errnoOf(thrown) === 'EINTR') return undefined;
      throw thrown;
    }
  }

  write(bytes: Uint8Array, mayBlock: boolean): number {
    if (this.isSending()) return 0;
    if (this.mayLeadHere()) noteAction();
    try {
      return writeSync(mayBlock ? this.descriptor : this.nonblockingDescriptor(), bytes);
    } catch (thrown) {
      if (errnoOf(thrown) !== 'EAGAIN' && errnoOf(thrown) !== 'EINTR') throw thrown;
    }
    const probe = bytes.slice(0, PROBE_SIZE);
    tell('send', this.adopted(), probe);
    this.sending = true;
    return probe.length;
  }

  /** Whether this process may have the other end too. Only then is it worth waiting for the I/O thread to keep up. */
  protected mayLeadHere(): boolean {
    return true;
  }

  isSending(): boolean {
    this.reportFailure('write');
    return this.sending;
  }

  isReady(side: Side): boolean {
    if (side === 'write') return !this.sending;
    if (this.early !== undefined || this.failures.read !== undefined) return true;
    if (this.isWatched) return false;
    try {
      this.early = this.read(READ_AHEAD, false);
      if (this.early !== undefined) return true;
      tell('watch', this.adopted());
    } catch (thrown) {
      this.failures.read = errnoOf(thrown);
      return true;
    }
    this.isWatched = true;
    return false;
  }

  seek(): number {
    throw systemError('ESPIPE');
  }

  descriptorForChild(): number {
    return this.descriptor;
  }

  close(): void {
    const { descriptor, nonblocking, id } = this;
    const isFelt = this.mayLeadHere();
    if (isFelt) noteAction();
    this.descriptor = this.nonblocking = -1;
    this.id = undefined;
    if (id !== undefined) {
      unsubscribe(id);
      (isFelt ? ask : tell)('close', id);
    } else if (nonblocking !== undefined && nonblocking >= 0) closeSync(nonblocking);
    if (descriptor !== nonblocking) closeDescriptor(descriptor);
  }
}
