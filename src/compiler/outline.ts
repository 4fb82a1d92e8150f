/** Compiles a file and the literal bodies inside it without running anything, for tools. */

import { attempt, Completion } from '../runtime/completion.ts';
import { parseParameters } from '../runtime/commands/procedure.ts';
import { NO_SHADOWS } from '../runtime/namespace.ts';
import type { Builtins } from './builtins.ts';
import { Source, type Bytecode } from './bytecode.ts';
import { Compiler, isInPlace } from './compiler.ts';
import type { Word } from './parser.ts';

/** A piece of code that is compiled on its own. Its offsets are those of the whole text. */
export interface Unit {
  /** Such as `script` or `proc main`. */
  readonly title: string;
  readonly bytecode: Bytecode;
}

export interface Fault {
  readonly message: string;
  readonly offset: number;
}

/** The commands whose last word is a body, by their first words, with the number of words that they then have. */
const SCRIPTS = new Map([
  ['namespace eval', 4],
  ['dict map', 5],
  ['dict with', 4],
  ['oo::class create', 4],
  ['oo::define', 3],
  ['oo::objdefine', 3],
  ['destructor', 2],
]);
const PROCEDURES = new Map([
  ['proc', 4],
  ['method', 4],
  ['constructor', 3],
]);

export function outline(text: string, builtins: Builtins): { units: Unit[]; faults: Fault[] } {
  const source = new Source(text, undefined);
  const units: Unit[] = [];
  const faults: Fault[] = [];
  const pending = [{ title: 'script', start: 0, end: text.length, parameters: undefined as string | undefined }];
  const noteBody = (words: readonly Word[]): void => {
    const body = words[words.length - 1];
    const [first = '', second] = words.map((word) => word.literal?.replace(/^::/, ''));
    const isProcedure = PROCEDURES.get(first) === words.length;
    const isScript = (SCRIPTS.get(first) ?? SCRIPTS.get(`${first} ${second}`)) === words.length;
    if (!isInPlace(body) || !(isProcedure || isScript)) return;
    const title = text.slice(words[0].start, words[words.length - (isProcedure ? 3 : 2)].end);
    const parameters = isProcedure ? (words[words.length - 2].literal ?? '') : undefined;
    pending.push({ title, start: body.textStart, end: body.textEnd, parameters });
  };
  for (const { title, start, end, parameters } of pending) {
    const compiler = new Compiler(source, { builtins, shadows: NO_SHADOWS }, parameters !== undefined);
    compiler.onFault = (message, offset) => faults.push({ message, offset });
    compiler.onCall = noteBody;
    const parsed = attempt(() => parseParameters(parameters ?? ''));
    for (const { name } of parsed instanceof Completion ? [] : parsed) compiler.addSlot(name);
    compiler.script(start, end, true);
    units.push({ title, bytecode: compiler.finish() });
  }
  return { units, faults: faults.sort((one, other) => one.offset - other.offset) };
}
