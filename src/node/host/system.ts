/** Facts about the machine, each found out when it is asked for. */

import { readFileSync } from 'node:fs';
import { hostname, machine, release, type, userInfo } from 'node:os';
import type { Account, System } from '../../runtime/host.ts';
import { commandFile } from '../build-output.ts';

/** The rows of a table such as `/etc/passwd`; none if the system has no such file. */
export function systemTable(path: string, separator: string | RegExp): string[][] {
  try {
    const lines = readFileSync(path, 'utf8').split('\n');
    return lines.filter((line) => /^[^#\s]/.test(line)).map((line) => line.split(separator));
  } catch {
    return [];
  }
}

function accounts(kind: 'user' | 'group'): Account[] {
  const rows = systemTable(kind === 'user' ? '/etc/passwd' : '/etc/group', ':');
  return rows.map((row) => ({ name: row[0], id: Number(row[2]), home: row[5] }));
}

export const system: System = {
  get os() {
    return type();
  },
  get osVersion() {
    return release();
  },
  get machine() {
    return machine();
  },
  get user() {
    try {
      return userInfo().username;
    } catch {
      return '';
    }
  },
  get userId() {
    return process.geteuid?.() ?? 0;
  },
  get hostname() {
    return hostname();
  },
  get executable() {
    return commandFile();
  },
  packageFolders: [
    '/usr/local/lib/tcltk',
    '/usr/local/share/tcltk',
    '/usr/lib/tcltk',
    '/usr/share/tcltk',
    '/usr/local/lib',
    '/usr/lib',
  ],
  accounts,
};

/** Tcl's name for the encoding that the locale names, as in `de_DE.ISO-8859-15@euro`; otherwise UTF-8. */
export function localeEncoding({ LC_ALL, LC_CTYPE, LANG }: NodeJS.ProcessEnv): string {
  const named = /\.([^@]+)/.exec(LC_ALL || LC_CTYPE || LANG || '')?.[1] ?? '';
  const name = named.toLowerCase().replace(/[-_]/g, '');
  if (name === 'utf8' || name === '') return 'utf-8';
  if (/^iso8859(?:[1-9]|1[013-6])$/.test(name)) return `iso8859-${name.slice(7)}`;
  if (/^(?:cp|windows)125[0-8]$/.test(name)) return `cp${name.slice(-4)}`;
  if (/^(?:koi8[ru]|euc(?:jp|kr|cn))$/.test(name)) return name.replace(/^koi8|^euc/, '$&-');
  const others = [
    ['sjis', 'shiftjis'],
    ['shiftjis', 'shiftjis'],
    ['big5', 'big5'],
    ['gb2312', 'euc-cn'],
    ['gbk', 'cp936'],
    ['tis620', 'tis-620'],
  ];
  return others.find(([alias]) => alias === name)?.[1] ?? 'utf-8';
}
