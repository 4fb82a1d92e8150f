/** Keeps typed lines from one run to the next. A file that cannot be read or written is done without. */

import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { attempt, Completion } from '../../../runtime/completion.ts';

export const LINES_KEPT = 1000;

function historyPath(): string {
  return process.env.TCLVM_HISTORY ?? join(homedir(), '.tclvm_history');
}

/** Newest first, as readline wants them. */
export function loadLines(): string[] {
  const lines = attempt(() => readFileSync(historyPath(), 'utf8').split('\n').filter(Boolean));
  if (lines instanceof Completion) return [];
  const kept = lines.slice(-LINES_KEPT);
  if (lines.length > 2 * LINES_KEPT) attempt(() => writeFileSync(historyPath(), `${kept.join('\n')}\n`));
  return kept.reverse();
}

/** Each line is added as it is typed, so that shells can share the file and a crash loses nothing. */
export function saveLine(line: string): void {
  if (line.trim() !== '') attempt(() => appendFileSync(historyPath(), `${line}\n`, { mode: 0o600 }));
}
