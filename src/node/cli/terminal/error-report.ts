/** An error as a terminal shows it: with the place marked in its source, a suggestion and the call stack. */

import { relative } from 'node:path';
import { attempt, Completion, ellipsis, type CallSite } from '../../../runtime/completion.ts';
import type { Interpreter } from '../../../runtime/interpreter.ts';
import { toText } from '../../../runtime/values/value.ts';
import { readScript } from '../../../stdlib/files/script.ts';
import { standardLibrary } from '../../../stdlib/index.ts';
import { Engine } from '../../../vm/engine.ts';
import { outline } from '../../../compiler/outline.ts';
import type { Options } from '../options.ts';
import { positionAt, type Position } from '../position.ts';
import { suggestionFor } from './suggestions.ts';

type MainScript = Pick<Options, 'script' | 'encoding'>;

/** A command that an error passed through, found in its source. */
interface Place extends Position {
  readonly site: CallSite;
  readonly text: string;
  readonly length: number;
}

const STYLES = { error: '1;31', strong: '1', faint: '2' };
const CALLS_SHOWN = 12;
const WIDEST_EXCERPT = 100;

function styled(style: keyof typeof STYLES, text: string): string {
  return process.env.NO_COLOR || process.env.TERM === 'dumb' ? text : `\x1b[${STYLES[style]}m${text}\x1b[0m`;
}

function placeOf(interp: Interpreter, site: CallSite, { script, encoding }: MainScript): Place | undefined {
  const { file, line, command } = site;
  const text = file === undefined ? script : attempt(() => readScript(interp, file, encoding));
  if (typeof text !== 'string') return undefined;
  const written = text.split('\n')[line - 1]?.replace(/\s*\\$/, '') ?? '';
  // The command may go on to further lines, so all that can be matched is the part on this one.
  for (let at = 0; at < written.length; at++) {
    const piece = written.slice(at, at + command.length);
    if (command.startsWith(piece) && command !== '')
      return { site, text, line, column: at + 1, length: piece.length };
  }
  return undefined;
}

/** Moves a syntax error to the character at fault, and finds the variables of the code around the place. */
function examine(place: Place, message: string): [Place, string[]] {
  const { text, line } = place;
  const { units, faults } = outline(text, Engine.shared(standardLibrary, 'hot').builtins);
  const lastLine = line + place.site.command.split('\n').length - 1;
  const positions = faults
    .filter((fault) => fault.message === message)
    .map(({ offset }) => positionAt(text, offset));
  const fault = positions.find((position) => position.line >= line && position.line <= lastLine);
  const around = units.findLast(({ bytecode }) =>
    bytecode.spans.some(({ start }) => bytecode.source.lineAt(start) === line),
  );
  return [
    fault ? { ...place, ...fault, length: 1 } : place,
    around?.bytecode.slots.map(({ name }) => name) ?? [],
  ];
}

function addressOf({ file, line }: Pick<CallSite, 'file' | 'line'>, column?: number): string {
  const nearby = file === undefined ? '-e' : relative(process.cwd(), file);
  return [nearby.startsWith('..') ? file : nearby, line, column].filter(Boolean).join(':');
}

function excerpt({ site, text, line, column, length }: Place): string[] {
  const skipped = column > WIDEST_EXCERPT - 20 ? column - 40 : 0;
  const shown = text
    .split('\n')
    [line - 1].slice(skipped, skipped + WIDEST_EXCERPT)
    .replace(/(?!\t)\p{Cc}/gu, '?');
  const indent = shown.slice(0, column - 1 - skipped).replace(/[^\t]/gu, ' ');
  const marks = '^'.repeat(Math.max(1, Math.min(length, shown.length - indent.length)));
  const margin = ' '.repeat(`${line}`.length);
  return [
    `${margin}${styled('faint', '-->')} ${addressOf({ file: site.file, line }, column)}`,
    `${styled('faint', `${line} |`)} ${shown}`,
    `${styled('faint', `${margin} |`)} ${indent}${styled('error', marks)}`,
  ];
}

/** The marked source and a suggestion, as far as there are any. */
function pointers(interp: Interpreter, error: Completion, main: MainScript): string[] {
  let found: Place | undefined;
  for (const site of error.callSites ?? []) found ??= placeOf(interp, site, main);
  const [place, locals] = found ? examine(found, toText(error.value)) : [undefined, []];
  const suggestion = suggestionFor(interp, error, locals);
  return [
    ...(place ? excerpt(place) : []),
    ...(suggestion ? [`did you mean "${styled('strong', suggestion)}"?`] : []),
  ];
}

function callStack(interp: Interpreter, sites: readonly CallSite[], main: MainScript): string[] {
  const describe = (site: CallSite): string => {
    const place = placeOf(interp, site, main);
    const within = site.within === undefined || site.within.startsWith('file "') ? 'top level' : site.within;
    const where = place ? addressOf(site, place.column) : ellipsis(site.command.split('\n')[0], 60);
    return `  in ${within} ${styled('faint', `at ${where}`)}`;
  };
  if (sites.length <= CALLS_SHOWN + 1) return sites.map(describe);
  const [inner, outer] = [sites.slice(0, CALLS_SHOWN / 2), sites.slice(-CALLS_SHOWN / 2)];
  return [...inner.map(describe), `  ... ${sites.length - CALLS_SHOWN} more`, ...outer.map(describe)];
}

function asText(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join('');
}

/** The whole report, or `undefined` if no place in a script is known. */
export function describeError(interp: Interpreter, error: Completion, main: MainScript): string | undefined {
  const { callSites = [] } = error;
  if (callSites.length === 0) return undefined;
  return asText([
    `${styled('error', 'error:')} ${styled('strong', toText(error.value))}`,
    ...pointers(interp, error, main),
    ...(callSites.length > 1 ? ['call stack:', ...callStack(interp, callSites, main)] : []),
  ]);
}

/** What to show below the message of an error at the prompt. */
export function adviceOn(interp: Interpreter, error: Completion): string {
  return asText(pointers(interp, error, {}));
}
