/**
 * Reads and writes `.cases` files, in which each language test is a script and the answer that tclsh gave:
 *
 *     === what the case shows
 *     lindex {a b} 1
 *     --- ok
 *     b
 *
 * A failure is `--- error ERRORCODE` and the message; any other code is `--- code N`. An answer that plain
 * lines would spoil is written on the one line `--- json {...}`. A line `!!! reason` ahead of an answer
 * marks a deliberate difference from tclsh.
 */

export interface Answer {
  readonly code: number;
  readonly result: string;
  /** Only for an error. */
  readonly errorCode?: string;
}

export interface Case {
  readonly title: string;
  readonly line: number;
  readonly script: string;
  /** Why the answer is not tclsh's. */
  readonly difference: string | undefined;
  answer: Answer | undefined;
}

interface CaseFile {
  /** Whatever comes before the first case. */
  readonly preamble: string;
  readonly cases: Case[];
}

const ANSWER_LINE = /^--- (ok$|error( |$)|code -?\d+$|json )/;

function joined(lines: string[]): string {
  return lines.join('\n').replace(/\n+$/, '');
}

function parseAnswer([heading, ...lines]: string[]): Answer {
  const [, kind, ...words] = heading.split(' ');
  const [detail, result] = [words.join(' '), joined(lines)];
  if (kind === 'json') return JSON.parse(detail);
  return kind === 'error' ? { code: 1, result, errorCode: detail } : { code: Number(detail), result };
}

function parseCase([heading, ...lines]: string[], line: number): Case {
  const answerAt = lines.findIndex((text) => ANSWER_LINE.test(text));
  const answer = answerAt < 0 ? undefined : parseAnswer(lines.splice(answerAt));
  const difference = lines.at(-1)?.startsWith('!!! ') ? lines.pop()?.slice(4) : undefined;
  return { title: heading.slice(4), line, script: joined(lines), difference, answer };
}

export function parseCases(text: string): CaseFile {
  const lines = text.split('\n');
  const starts = lines.flatMap((line, at) => (line.startsWith('=== ') ? [at] : []));
  return {
    preamble: joined(lines.slice(0, starts[0])),
    cases: starts.map((start, at) => parseCase(lines.slice(start, starts[at + 1]), start + 1)),
  };
}

const INVISIBLE = /(?![\n\t ])[\p{C}\p{Z}]/gu;

export function formatAnswer({ code, result, errorCode }: Answer): string {
  const heading = code === 0 ? '--- ok' : code === 1 ? `--- error ${errorCode}` : `--- code ${code}`;
  const plain = result === '' ? heading : `${heading}\n${result}`;
  const fragile = /^=== |[ \t]$/m.test(plain) || plain.endsWith('\n') || heading.includes('\n');
  if (!fragile && plain.search(INVISIBLE) < 0) return plain;
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const json = JSON.stringify({ code, result, errorCode });
  return `--- json ${json.replace(INVISIBLE, (character) => character.replace(/[^]/g, escape))}`;
}

function formatCase({ title, script, difference, answer }: Case): string {
  const parts = [`=== ${title}`, script, difference && `!!! ${difference}`, answer && formatAnswer(answer)];
  return parts.filter(Boolean).join('\n');
}

export function formatCases({ preamble, cases }: CaseFile): string {
  return `${[preamble, ...cases.map(formatCase)].filter(Boolean).join('\n\n')}\n`;
}
