/** The process's standard input, output and error. */

import { constants, writeSync } from 'node:fs';
import type { Side, Stream } from '../../runtime/host.ts';
import { mayKeepWaiting } from './descriptor-kinds.ts';
import { FileStream, type Inheritable } from './file-stream.ts';
import { PipeStream } from './pipe-stream.ts';

/** Finds out what kind of file it has only when that matters, which for most scripts is never. */
export class StandardStream implements Inheritable {
  onChange: Stream['onChange'] = undefined;
  private known: Inheritable | undefined = undefined;
  private blocking = true;

  constructor(
    private readonly descriptor: number,
    /** An embedded script's `close stdout` must leave the process its own. */
    private readonly mayClose: boolean,
  ) {}

  private get actual(): Inheritable {
    if (this.known !== undefined) return this.known;
    const { descriptor } = this;
    this.known = mayKeepWaiting(descriptor)
      ? new PipeStream(descriptor, descriptor === 0 ? constants.O_RDONLY : constants.O_WRONLY)
      : new FileStream(descriptor, false, true);
    this.known.onChange = () => this.onChange?.();
    return this.known;
  }

  read(size: number, mayBlock: boolean): Uint8Array | undefined {
    return this.actual.read?.(size, mayBlock);
  }

  /** Blocking output holds up the thread even under `evalAsync`, as Node's own does, and so stays in order with it. */
  write(bytes: Uint8Array): number {
    if (this.known === undefined && this.blocking) {
      try {
        return writeSync(this.descriptor, bytes);
      } catch (thrown) {
        if ((thrown as NodeJS.ErrnoException).code !== 'EAGAIN') throw thrown;
      }
    }
    return this.actual.write?.(bytes, this.blocking) ?? 0;
  }

  isReady(side: Side): boolean {
    return this.actual.isReady?.(side) ?? true;
  }

  isSending(): boolean {
    return this.known?.isSending?.() ?? false;
  }

  setBlocking(blocking: boolean): void {
    this.blocking = blocking;
  }

  seek(offset: number, origin: 'start' | 'current' | 'end'): number {
    return this.actual.seek?.(offset, origin) ?? -1;
  }

  descriptorForChild(): number {
    return this.known?.descriptorForChild() ?? this.descriptor;
  }

  close(): void {
    if (this.mayClose) this.actual.close?.();
  }
}
