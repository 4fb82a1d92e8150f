/** The standard packages and library scripts that are written in Tcl and loaded on demand. */

export const bundledPackages: readonly { name: string; version: string; source: string }[] = [];

export const bundledScripts: readonly { commands: readonly string[]; source: string }[] = [];
