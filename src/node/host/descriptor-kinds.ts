/** What is behind a file descriptor. */

import { fstatSync, type Stats } from 'node:fs';
import { isatty } from 'node:tty';

/** On Linux the high byte of a device's number tells its driver: that of `/dev/null` and its like, or of a pseudo-terminal. */
const MEMORY_DRIVER = 1;
const TERMINAL_DRIVER = 136;

/** Asking Node loads its streams and sockets, which takes a tenth as long as starting it. */
function isTerminalDevice(descriptor: number, status: Stats): boolean {
  if (!status.isCharacterDevice()) return false;
  const driver = process.platform === 'linux' ? Math.floor(status.rdev / 256) : undefined;
  return driver === TERMINAL_DRIVER || (driver !== MEMORY_DRIVER && isatty(descriptor));
}

export function isTerminal(descriptor: number): boolean {
  return isTerminalDevice(descriptor, fstatSync(descriptor));
}

/** Whether reading a descriptor may have to wait for somebody else. */
export function mayKeepWaiting(descriptor: number): boolean {
  const status = fstatSync(descriptor);
  return status.isFIFO() || status.isSocket() || isTerminalDevice(descriptor, status);
}
