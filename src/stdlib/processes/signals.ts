/** What tclsh says about each signal that can end a child. */

const MESSAGES: Readonly<Record<string, string | undefined>> = {
  SIGALRM: 'alarm clock',
  SIGBUS: 'bus error',
  SIGFPE: 'floating-point exception',
  SIGHUP: 'hangup',
  SIGILL: 'illegal instruction',
  SIGINT: 'interrupt',
  SIGIO: 'input/output possible on file',
  SIGKILL: 'kill signal',
  SIGPIPE: 'write on pipe with no readers',
  SIGPROF: 'profiling alarm',
  SIGPWR: 'power-fail restart',
  SIGQUIT: 'quit signal',
  SIGSEGV: 'segmentation violation',
  SIGSYS: 'bad argument to system call',
  SIGTERM: 'software termination signal',
  SIGTRAP: 'trace trap',
  SIGUSR1: 'user-defined signal 1',
  SIGUSR2: 'user-defined signal 2',
  SIGVTALRM: 'virtual time alarm',
  SIGXCPU: 'exceeded CPU time limit',
  SIGXFSZ: 'exceeded file size limit',
};

export function describeSignal(name: string): string {
  return MESSAGES[name] ?? name;
}
