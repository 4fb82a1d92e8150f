/** Finds a locale by name. What a script has put in the `::tcl::clock` message catalogue comes first. */

import { unwrap } from '../../../runtime/completion.ts';
import type { Interpreter, StateKey } from '../../../runtime/interpreter.ts';
import { toDict, type TclDict } from '../../../runtime/values/dict.ts';
import { toText } from '../../../runtime/values/value.ts';
import { cached } from '../cache.ts';
import { builtinMessages } from './builtin.ts';
import { Locale } from './locale.ts';

/** The locales that need no catalogue are the same in every interpreter. */
const builtinLocales = new Map<string, Locale>();

/** The locales made from one version of an interpreter's catalogue. */
const customLocales: StateKey<{ catalogue: string; byName: Map<string, Locale> }> = {
  create: () => ({ catalogue: '', byName: new Map() }),
};

export function findLocale(interp: Interpreter, written: string): Locale {
  let name = written.toLowerCase();
  if (name === 'current' || name === 'system') name = currentLocale(interp);
  const catalogue = clockCatalogue(interp);
  if (catalogue === '') return cached(builtinLocales, name, (copy) => makeLocale(copy, ''));
  const custom = interp.state(customLocales);
  if (custom.catalogue !== catalogue) Object.assign(custom, { catalogue, byName: new Map() });
  return cached(custom.byName, name, (copy) => makeLocale(copy, catalogue));
}

/** msgcat keeps its messages in one dict: by namespace, then by locale, then by key. */
function clockCatalogue(interp: Interpreter): string {
  if (interp.global.child('msgcat') === undefined) return '';
  return toText(toDict(interp.findVar('::msgcat::Msgs') ?? '').get('::tcl::clock') ?? '');
}

function currentLocale(interp: Interpreter): string {
  if (interp.global.findCommand('::msgcat::mclocale') !== undefined)
    return toText(unwrap(interp.runNow(() => interp.invokeIn(interp.globalScope, ['::msgcat::mclocale']))));
  const { LC_ALL, LC_MESSAGES, LANG } = interp.host.environment ?? {};
  return (LC_ALL || LC_MESSAGES || LANG || '').replace(/[.@].*/, '').toLowerCase();
}

function makeLocale(name: string, catalogue: string): Locale {
  const builtin = builtinMessages(name);
  const byLocale = toDict(catalogue);
  const messagesOf = (locale: string): TclDict => toDict(byLocale.get(locale) ?? '');
  const specific = name
    .split('_')
    .map((_, at, parts) => messagesOf(parts.slice(0, parts.length - at).join('_')));
  const root = messagesOf('');
  return new Locale(
    (key) =>
      specific.find((messages) => messages.get(key) !== undefined)?.get(key) ?? builtin[key] ?? root.get(key),
  );
}
