/** Turning a host's failures into Tcl errors with a POSIX `errorCode`. */

import { Completion, tclError, toCompletion } from '../../runtime/completion.ts';

const MESSAGES: Readonly<Record<string, string | undefined>> = {
  E2BIG: 'argument list too long',
  EACCES: 'permission denied',
  EADDRINUSE: 'address already in use',
  EADDRNOTAVAIL: 'cannot assign requested address',
  EAFNOSUPPORT: 'address family not supported by protocol',
  EAGAIN: 'resource temporarily unavailable',
  EBADF: 'bad file number',
  EBUSY: 'file busy',
  ECHILD: 'no children',
  ECONNABORTED: 'software caused connection abort',
  ECONNREFUSED: 'connection refused',
  ECONNRESET: 'connection reset by peer',
  EDQUOT: 'disk quota exceeded',
  EEXIST: 'file already exists',
  EFAULT: 'bad address in system call argument',
  EFBIG: 'file too large',
  EHOSTUNREACH: 'host is unreachable',
  EINTR: 'interrupted system call',
  EINVAL: 'invalid argument',
  EIO: 'I/O error',
  EISDIR: 'illegal operation on a directory',
  ELOOP: 'too many levels of symbolic links',
  EMFILE: 'too many open files',
  EMLINK: 'too many links',
  ENAMETOOLONG: 'file name too long',
  ENETDOWN: 'network is down',
  ENETUNREACH: 'network is unreachable',
  ENFILE: 'file table overflow',
  ENODEV: 'no such device',
  ENOENT: 'no such file or directory',
  ENOEXEC: 'exec format error',
  ENOMEM: 'not enough memory',
  ENOSPC: 'no space left on device',
  ENOSYS: 'function not implemented',
  ENOTCONN: 'socket is not connected',
  ENOTDIR: 'not a directory',
  ENOTEMPTY: 'directory not empty',
  ENOTSUP: 'operation not supported',
  ENOTTY: 'inappropriate device for ioctl',
  ENXIO: 'no such device or address',
  EOVERFLOW: 'file too big',
  EPERM: 'not owner',
  EPIPE: 'broken pipe',
  EROFS: 'read-only file system',
  ESPIPE: 'invalid seek',
  ETIMEDOUT: 'connection timed out',
  ETXTBSY: 'text file or pseudo-device busy',
  EXDEV: 'cross-domain link',
};

/** The POSIX name of a host's failure. Anything else that was thrown is thrown on. */
export function errnoOf(thrown: unknown): string {
  const code = thrown instanceof Completion ? undefined : (thrown as { code?: unknown } | undefined)?.code;
  if (typeof code !== 'string') throw toCompletion(thrown);
  return /^E(?!RR_)[A-Z0-9_]+$/.test(code) ? code : 'EINVAL';
}

export function describeErrno(code: string): string {
  return MESSAGES[code] ?? `system error ${code}`;
}

/** An error such as `couldn't open "x": permission denied`; `reason` replaces the usual one. */
export function posixError(what: string, code: string, reason = describeErrno(code)): Completion {
  return tclError(what === '' ? reason : `${what}: ${reason}`, 'POSIX', code, describeErrno(code));
}

/** Runs a call to the host. If it fails, `what` begins the message. */
export function orFail<Returned>(what: string, call: () => Returned): Returned {
  try {
    return call();
  } catch (thrown) {
    throw posixError(what, errnoOf(thrown));
  }
}

/** Runs a call to the host, giving `undefined` if it fails. */
export function orNothing<Returned>(call: () => Returned): Returned | undefined {
  try {
    return call();
  } catch (thrown) {
    errnoOf(thrown);
    return undefined;
  }
}
