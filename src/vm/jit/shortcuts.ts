/**
 * The easy cases of the commonest built-ins, written into generated code. Any other case calls the built-in.
 *
 * V8 learns what a function's values are like, but keeps one record for all its callers, and a built-in meets every kind
 * of value. A test that stands in the generated code has a record to itself, and comes down to one comparison.
 */

import type { Builtins } from '../../compiler/builtins.ts';
import { logicalNot } from '../../runtime/math/arithmetic.ts';
import { textDifferent, textEqual } from '../../runtime/math/comparison.ts';
import { UNMETERED_LENGTH } from '../../runtime/meter.ts';
import { toList } from '../../runtime/values/list.ts';
import { FEW_ROWS, toRows } from '../../runtime/values/rows.ts';
import { APPEND } from '../../runtime/variables/edits.ts';
import { boxed, isA, spelled, Type, type Operand } from './writer.ts';

/** Gives an expression, in which `otherwise` is the call of the built-in. `t` and `u` are free for its use. */
type Writing = (operands: readonly Operand[], otherwise: string) => string;

interface Shortcut {
  readonly write: Writing;
  readonly type: Type;
}

/** Gives an expression that edits the draft in `u`, or else is false. */
type DraftWriting = (operands: readonly Operand[]) => string;

interface DraftShortcut {
  readonly write: DraftWriting;
  readonly className: string;
}

/** A list that can be read. */
function listIn(js: string): string {
  return `(${isA('TclList', js)} && ${js}.start >= 0 ? ${js} : toList(${js}))`;
}

function isIndex({ js, type, known }: Operand): string {
  if (known !== undefined) return `${known >= 0}`;
  return type === Type.Integer ? `${js} >= 0` : `typeof ${js} === 'number' && ${js} >= 0`;
}

/** `lindex`, with any number of indices. */
const element: Writing = ([list, ...indices], otherwise) => {
  const steps = indices.map(
    ({ js }, level) =>
      `(t = (u = ${listIn(level === 0 ? list.js : 't')}).start + ${js}) < u.items.length && (t = u.items[t]) !== undefined`,
  );
  const found = `(typeof t === 'object' ? release(${list.js}, t) : t)`;
  return `${[...indices.map(isIndex), ...steps].join(' && ')} ? ${found} : ${otherwise}`;
};

const rows: Writing = ([{ js }], otherwise) =>
  `${isA('TclList', js)} && ${js}.start >= 0 && ${js}.items.length <= ${FEW_ROWS} ? ${js} : ${otherwise}`;

const listLength: Writing = ([{ js }], otherwise) =>
  `${isA('TclList', js)} && ${js}.start >= 0 ? ${js}.items.length - ${js}.start : ${otherwise}`;

const textLength: Writing = ([{ js }], otherwise) =>
  `typeof ${js} === 'string' ? ${js}.length : ${otherwise}`;

const character: Writing = ([{ js }, index], otherwise) =>
  `${isIndex(index)} && typeof (u = typeof ${js} === 'string' ? ${js} : ${js}.text) === 'string' && ${index.js} < u.length ? u[${index.js}] : ${otherwise}`;

function sameness(ifSame: number): Writing {
  return (operands, otherwise) => {
    const tests = operands.flatMap(({ js, text }) => (text === undefined ? `typeof ${js} === 'string'` : []));
    // Comparing long texts is work, which the built-in accounts for.
    if (tests.length === 2) tests.push(`${operands[1].js}.length <= ${UNMETERED_LENGTH}`);
    const compared = `(${operands[0].js} === ${operands[1].js} ? ${ifSame} : ${1 - ifSame})`;
    return tests.length === 0 ? compared : `${tests.join(' && ')} ? ${compared} : ${otherwise}`;
  };
}

const negation: Writing = ([{ js }], otherwise) =>
  `typeof ${js} === 'number' ? (${js} === 0 ? 1 : 0) : ${otherwise}`;

const replacement: DraftWriting = ([index, value]) =>
  `${isIndex(index)} && ${index.js} < u.items.length - u.start && u.set(${index.js}, ${boxed(value)})`;

const appending: DraftShortcut = {
  write: (values) => `u${values.map((value) => `.append(${spelled(value)})`).join('')}`,
  className: 'TclBuilder',
};

export class Shortcuts {
  /** By the function that bytecode would call. */
  readonly ofValues = new Map<unknown, Shortcut>([
    [toList, { write: ([{ js }]) => listIn(js), type: Type.Any }],
    [toRows, { write: rows, type: Type.Any }],
    [textEqual, { write: sameness(1), type: Type.Integer }],
    [textDifferent, { write: sameness(0), type: Type.Integer }],
    [logicalNot, { write: negation, type: Type.Integer }],
  ]);
  readonly ofDrafts = new Map<unknown, DraftShortcut>([
    [APPEND.one, appending],
    [APPEND.two, appending],
  ]);

  private constructor(private readonly builtins: Builtins) {
    for (const count of [2, 3, 4]) this.add('lindex', count, element, Type.Any);
    this.add('llength', 1, listLength, Type.Integer);
    this.add('string length', 1, textLength, Type.Integer);
    this.add('string index', 2, character, Type.Any);
    this.addEdit('lappend', 'one', ([value]) => `u.push(${boxed(value)})`);
    this.addEdit('lset', 'two', replacement);
  }

  private add(key: string, count: number, write: Writing, type: Type): void {
    const [name, subcommand] = key.split(' ');
    const inline = this.builtins.find(name, subcommand)?.definition.inline;
    if (inline?.kind === 'pure') this.ofValues.set(inline.positional(count), { write, type });
  }

  private addEdit(name: string, form: 'one' | 'two', write: DraftWriting): void {
    const inline = this.builtins.find(name, undefined)?.definition.inline;
    if (inline?.kind === 'edit') this.ofDrafts.set(inline.edit[form], { write, className: 'TclList' });
  }

  private static readonly known = new WeakMap<Builtins, Shortcuts>();

  static for(builtins: Builtins): Shortcuts {
    if (!Shortcuts.known.has(builtins)) Shortcuts.known.set(builtins, new Shortcuts(builtins));
    return Shortcuts.known.get(builtins) as Shortcuts;
  }
}
