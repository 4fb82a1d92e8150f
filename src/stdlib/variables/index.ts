/** The commands that read, write and link variables. */

import { command } from '../../runtime/commands/define.ts';
import type { Family } from '../../runtime/library.ts';
import { spendOn } from '../../runtime/meter.ts';
import { tailOf } from '../../runtime/namespace.ts';
import { sameText, toText } from '../../runtime/values/value.ts';
import { write } from '../../runtime/variables/access.ts';
import { APPEND, INCREMENT } from '../../runtime/variables/edits.ts';
import {
  declareVariable,
  linkName,
  obtainInNamespace,
  obtainTarget,
  splitElement,
  upvarScope,
} from '../../runtime/variables/lookup.ts';

const set = command('varName ?newValue?', (args, interp) =>
  args.length === 1 ? interp.tryVar(args[0]) : interp.setVar(args[0], args[1]),
);

const unset = command('?-nocomplain? ?--? ?name ...?', (args, interp) => {
  const complain = !sameText(args[0] ?? '', '-nocomplain');
  let first = complain ? 0 : 1;
  if (sameText(args[first] ?? '', '--')) first++;
  for (let at = first; at < args.length; at++) {
    const error = interp.unsetVar(args[at], complain);
    if (error !== undefined) return error;
  }
  return '';
});

const incr = command('varName ?increment?', (args, interp) =>
  interp.editVar(args[0], INCREMENT, [args[1] ?? 1]),
);

const append = command('varName ?value ...?', (args, interp) =>
  args.length === 1 ? interp.getVar(args[0]) : interp.editVar(args[0], APPEND, args.slice(1)),
);

const global = command('?varName ...?', (args, { scope, global }) => {
  if (scope.layout === undefined) return '';
  for (const name of args.map(toText)) {
    linkName(scope, tailOf(name), obtainInNamespace(global, splitElement(name).name, 'access').follow());
  }
  return '';
});

const variable = command(
  '?name value...? name ?value?',
  (args, interp) => {
    const { scope } = interp;
    for (let at = 0; at < args.length; at += 2) {
      const name = toText(args[at]);
      spendOn(name);
      const declared = declareVariable(scope.namespace, name, scope.layout ? 'access' : 'define');
      if (at + 1 < args.length) write(interp, declared, name, undefined, args[at + 1]);
      if (scope.layout !== undefined) linkName(scope, tailOf(name), declared);
    }
    return '';
  },
  { min: 0 },
);

const upvar = command('?level? otherVar localVar ?otherVar localVar ...?', (args, { scope }) => {
  const other = upvarScope(scope, args.length % 2 === 1 ? args[0] : 1);
  for (let at = args.length % 2; at < args.length; at += 2) {
    linkName(scope, toText(args[at + 1]), obtainTarget(other, args[at], 'access'));
  }
  return '';
});

const exists = command('varName', (args, interp) => (interp.existsVar(args[0]) ? 1 : 0));

export const variablesFamily: Family = {
  '::': { commands: { set, unset, incr, append, global, variable, upvar } },
  '::tcl::info': { commands: { exists } },
};
