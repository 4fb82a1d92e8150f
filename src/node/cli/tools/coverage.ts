/** Counts how often each line of each sourced file runs, and spells the counts as lcov. */

import type { Source } from '../../../compiler/bytecode.ts';
import { attempt, Completion } from '../../../runtime/completion.ts';
import type { Interpreter } from '../../../runtime/interpreter.ts';
import { readScript } from '../../../stdlib/files/script.ts';
import { standardLibrary } from '../../../stdlib/index.ts';
import { commandLines } from '../../../vm/inspect.ts';

interface Counter {
  readonly line: number;
  count: number;
}

interface CoveredFile {
  /** The lines that could run, including those of procs that never do. */
  readonly lines: ReadonlySet<number>;
  /** One for each command, however often it is compiled. */
  readonly counters: Map<string, Counter>;
}

export class Coverage {
  /** `undefined` for an origin that is no file, such as a bundled package. */
  private readonly files = new Map<string, CoveredFile | undefined>();

  constructor(
    private readonly interp: Interpreter,
    private readonly encoding: string | undefined,
  ) {}

  private fileAt(path: string): CoveredFile | undefined {
    if (!this.files.has(path)) {
      const lines = attempt(() =>
        commandLines(readScript(this.interp, path, this.encoding), standardLibrary),
      );
      this.files.set(path, lines instanceof Completion ? undefined : { lines, counters: new Map() });
    }
    return this.files.get(path);
  }

  counterFor(source: Source, offset: number): (() => void) | undefined {
    const path = source.origin?.file;
    const counters = path === undefined ? undefined : this.fileAt(path)?.counters;
    if (counters === undefined) return undefined;
    const line = source.fileLineAt(offset);
    const key = `${line} ${source.origin?.line} ${source.text.length} ${offset}`;
    const counter = counters.get(key) ?? { line, count: 0 };
    counters.set(key, counter);
    return () => void counter.count++;
  }

  lcov(): string {
    return [...this.files].map(([path, file]) => (file ? record(path, file) : '')).join('');
  }
}

/** A line has run as often as its busiest command. */
function record(path: string, { lines, counters }: CoveredFile): string {
  const counts = new Map([...lines].map((line) => [line, 0]));
  for (const { line, count } of counters.values()) counts.set(line, Math.max(count, counts.get(line) ?? 0));
  const rows = [...counts].sort(([one], [other]) => one - other);
  const details = rows.map(([line, count]) => `DA:${line},${count}\n`).join('');
  const hit = rows.filter(([, count]) => count > 0).length;
  return `TN:\nSF:${path}\n${details}LF:${rows.length}\nLH:${hit}\nend_of_record\n`;
}
