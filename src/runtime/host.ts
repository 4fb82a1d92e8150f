/** What an interpreter may reach outside itself. Whatever the host leaves out does not exist for scripts. */

export interface Host {
  /** The environment variables. */
  readonly environment?: Record<string, string | undefined>;
}
