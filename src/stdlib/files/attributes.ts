/** `file attributes`: a file's group, owner and permissions. */

import { command } from '../../runtime/commands/define.ts';
import { choose } from '../../runtime/commands/usage.ts';
import { tclError } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { listOf } from '../../runtime/values/list.ts';
import { integerOf } from '../../runtime/values/number.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { orFail } from '../channels/posix.ts';
import { filesThatCan, pathOf } from './paths.ts';
import { fullMode, readStatus } from './queries.ts';

const ATTRIBUTES = ['-group', '-owner', '-permissions'] as const;
const WHO: Readonly<Record<string, number>> = { u: 0o4700, g: 0o2070, o: 0o1007, a: 0o7777 };
const WHAT: Readonly<Record<string, number>> = { r: 0o444, w: 0o222, x: 0o111, s: 0o6000, t: 0o1000 };

type Attribute = (typeof ATTRIBUTES)[number];

function get(interp: Interpreter, name: string, attribute: Attribute): Value {
  const status = readStatus(interp, name);
  if (attribute === '-permissions') return `0${(fullMode(status) & 0x7fff).toString(8).padStart(4, '0')}`;
  const [kind, id = 0] =
    attribute === '-group' ? (['group', status.gid] as const) : (['user', status.uid] as const);
  return interp.host.system?.accounts(kind).find((account) => account.id === id)?.name ?? id;
}

function bitsOf(letters: string, table: typeof WHO): number {
  return [...letters].reduce((bits, letter) => bits | table[letter], 0);
}

/** Reads permissions as `ls` shows them, `rwxr-x---`, or as `chmod` takes them, `u+x,go-w`. */
function parsePermissions(text: string, mode: number): number {
  if (/^[r-][w-][xsS-][r-][w-][xsS-][r-][w-][xtT-]$/.test(text)) {
    return [...text].reduce((bits, letter, at) => {
      const special = /[sStT]/.test(letter) ? 0o4000 >> (at / 3) : 0;
      return bits | special | (/[a-z]/.test(letter) ? 0o400 >> at : 0);
    }, 0);
  }
  for (const clause of text === '' ? [] : text.split(',')) {
    const [, who, operator, what] = /^([ugoa]*)([-+=])([rwxst]*)$/.exec(clause) ?? [];
    if (operator === undefined)
      throw tclError(`unknown permission string format "${text}"`, 'TCL', 'VALUE', 'PERMISSION');
    const mask = bitsOf(who || 'a', WHO);
    const bits = bitsOf(what, WHAT) & mask;
    mode = operator === '+' ? mode | bits : operator === '-' ? mode & ~bits : (mode & ~mask) | bits;
  }
  return mode;
}

function set(interp: Interpreter, name: string, attribute: Attribute, value: Value): void {
  const what = `could not set ${attribute.slice(1)} for file "${name}"`;
  const number = integerOf(value);
  if (attribute === '-permissions') {
    const mode =
      number === undefined ? parsePermissions(toText(value), readStatus(interp, name).mode) : Number(number);
    return orFail(what, () =>
      filesThatCan(interp, 'setPermissions').setPermissions(pathOf(interp, name), mode & 0o7777),
    );
  }
  const kind = attribute === '-group' ? 'group' : 'user';
  const id =
    number ?? interp.host.system?.accounts(kind).find((account) => account.name === toText(value))?.id;
  if (id === undefined) {
    const code = kind === 'group' ? ['SETGRP', 'NO_GROUP'] : ['SETOWN', 'NO_USER'];
    throw tclError(`${what}: ${kind} "${toText(value)}" does not exist`, 'TCL', 'OPERATION', ...code);
  }
  const [user, group] = kind === 'user' ? [Number(id), -1] : [-1, Number(id)];
  orFail(what, () => filesThatCan(interp, 'setOwner').setOwner(pathOf(interp, name), user, group));
}

export const attributes = command('name ?-option value ...?', ([file, ...words], interp) => {
  const name = toText(file);
  if (words.length === 0)
    return listOf(ATTRIBUTES.flatMap((attribute) => [attribute, get(interp, name, attribute)]));
  if (words.length === 1) return get(interp, name, choose(words[0], ATTRIBUTES));
  for (let at = 0; at < words.length; at += 2) {
    const attribute = choose(words[at], ATTRIBUTES);
    if (at + 1 === words.length)
      throw tclError(`value for "${toText(words[at])}" missing`, 'TCL', 'OPERATION', 'FATTR', 'NOVALUE');
    set(interp, name, attribute, words[at + 1]);
  }
  return '';
});
