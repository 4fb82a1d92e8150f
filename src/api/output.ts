/** Where a script's output goes: to the host's functions, or by default to the console. */

import type { Host, Stream } from '../runtime/host.ts';
import { checkFunction, type SpawnOptions } from './options.ts';

function textStream(take: (text: string) => void): Stream {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  return {
    write(bytes) {
      const text = (decoder ??= new TextDecoder('utf-8', { ignoreBOM: true })).decode(bytes, {
        stream: true,
      });
      if (text !== '') take(text);
      return bytes.length;
    },
  };
}

interface Engine {
  process?: Partial<Record<'stdout' | 'stderr', { write(bytes: Uint8Array): unknown }>>;
}

function consoleStream(name: 'stdout' | 'stderr', method: 'log' | 'error'): Stream {
  const logged = textStream((text) => globalThis.console[method](text.replace(/\n$/, '')));
  return {
    write(bytes, mayBlock) {
      // `console` ends every write with a newline, so the exact stream is better where there is one.
      const exact = (globalThis as Engine).process?.[name];
      if (exact === undefined) logged.write?.(bytes, mayBlock);
      else exact.write(bytes.slice());
      return bytes.length;
    },
  };
}

export const CONSOLE: Host = {
  stdout: consoleStream('stdout', 'log'),
  stderr: consoleStream('stderr', 'error'),
};

export function withOutput(host: Host, { stdout, stderr }: SpawnOptions): Host {
  if (stdout === undefined && stderr === undefined) return host;
  return {
    ...host,
    stdout: stdout === undefined ? host.stdout : textStream(checkFunction(stdout, 'stdout')),
    stderr: stderr === undefined ? host.stderr : textStream(checkFunction(stderr, 'stderr')),
  };
}
