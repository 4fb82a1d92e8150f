/** Tcl highlighting. Tcl has no keywords, so what is marked as one is the first word of each command. */

import { StreamLanguage, type StringStream } from '@codemirror/language';

interface State {
  atCommand: boolean;
  /** The open quotes and brackets, innermost last. */
  open: string;
}

const VARIABLE = /^\$(?:\{[^}]*\}|(?:\w|::)+)/;
const NUMBER = /^(?:0[xob][\da-f]+|\d+\.?\d*(?:e[-+]?\d+)?)\b/i;

function inQuotes(stream: StringStream, state: State): string {
  if (stream.eat('"')) state.open = state.open.slice(0, -1);
  else if (!stream.match(/^(?:\\.|[^"$[\\])+/)) stream.next();
  return 'string';
}

function token(stream: StringStream, state: State): string | null {
  const quoted = state.open.endsWith('"');
  if (stream.sol()) state.atCommand = true;
  if (!quoted && stream.eatSpace()) return null;
  const { atCommand } = state;
  state.atCommand = false;

  if (stream.match(VARIABLE)) return 'variableName';
  if (stream.eat('[')) {
    Object.assign(state, { atCommand: true, open: `${state.open}[` });
    return null;
  }
  if (quoted) return inQuotes(stream, state);
  if (atCommand && stream.match(/^#.*/)) return 'comment';
  // Braces may hold a lone quote, so a string is recognised only where a word starts.
  if (/^[\s{([]?$/.test(stream.string[stream.pos - 1] ?? '') && stream.eat('"')) {
    state.open += '"';
    return 'string';
  }
  if (stream.match(NUMBER)) return 'number';
  if (stream.match(/^(?:\\.|[\w:])+/)) return atCommand ? 'keyword' : null;
  const punctuation = stream.next();
  if (punctuation === ']') state.open = state.open.slice(0, -1);
  state.atCommand = punctuation === ';';
  return null;
}

export const tclLanguage = StreamLanguage.define<State>({
  name: 'tcl',
  startState: () => ({ atCommand: true, open: '' }),
  token,
  languageData: { commentTokens: { line: '#' } },
});
