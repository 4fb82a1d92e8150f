/** The host that grants everything that Node can reach. */

import iconv from 'iconv-lite';
import type { Host, LegacyEncodings } from '../../runtime/host.ts';
import { systemFiles } from './file-system.ts';
import { idle } from './io-thread.ts';
import { systemNetwork } from './network.ts';
import { systemProcesses } from './processes.ts';
import { StandardStream } from './standard-streams.ts';
import { localeEncoding, system } from './system.ts';

const legacyEncodings: LegacyEncodings = {
  decode: (bytes, name) =>
    iconv.decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), name, { stripBOM: false }),
  encode: (text, name) => new Uint8Array(iconv.encode(text, name)),
};

/** With `ownsProcess`, closing a standard channel closes the process's own descriptor, as it does in tclsh. */
export function systemHost(ownsProcess = false): Host {
  return {
    stdin: new StandardStream(0, ownsProcess),
    stdout: new StandardStream(1, ownsProcess),
    stderr: new StandardStream(2, ownsProcess),
    files: systemFiles,
    // The command loads these, and `idle`, when they are first used.
    get processes() {
      return systemProcesses;
    },
    get network() {
      return systemNetwork;
    },
    environment: process.env,
    system,
    encoding: localeEncoding(process.env),
    legacyEncodings,
    exit: (status) => process.exit(status),
    idle: (milliseconds) => idle(milliseconds),
  };
}
