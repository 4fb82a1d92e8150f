/** Compiles a file and the literal bodies inside it without running anything, for tools. */

import { attempt, Completion } from '../runtime/completion.ts';
import { parseParameters } from '../runtime/commands/procedure.ts';
import { NO_SHADOWS } from '../runtime/namespace.ts';
import { bodiesOf } from './bodies.ts';
import type { Builtins } from './builtins.ts';
import { Source, type Bytecode } from './bytecode.ts';
import { Compiler } from './compiler.ts';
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

export function outline(text: string, builtins: Builtins): { units: Unit[]; faults: Fault[] } {
  const source = new Source(text, undefined);
  const units: Unit[] = [];
  const faults: Fault[] = [];
  const pending = [
    { title: 'script', start: 0, end: text.length, parameters: undefined as string | undefined },
  ];
  const noteBody = (words: readonly Word[]): void => {
    for (const { title, word, parameters } of bodiesOf(words, text)) {
      pending.push({ title, start: word.textStart, end: word.textEnd, parameters });
    }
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
