/** Lays out bytecode and generated JavaScript as the rows of a listing. */

import type { Section } from './explain.ts';
import type { Row } from './panes.ts';

function underTitles(sections: readonly Section[], rowsOf: (section: Section) => readonly Row[]): Row[] {
  return sections
    .flatMap((section) => [
      { text: '', line: 0 },
      { text: section.title, line: 0, style: 'unit-title' },
      ...rowsOf(section),
    ])
    .slice(1);
}

export function bytecodeRows(sections: readonly Section[]): Row[] {
  return underTitles(sections, ({ lines }) => lines);
}

/** Counting braces is enough to indent generated code, since it holds no text from the script. */
export function javascriptRows(sections: readonly Section[]): Row[] {
  return underTitles(sections, ({ lines }) => {
    let depth = 0;
    return lines.map(({ text, line }) => {
      const indent = ' '.repeat(Math.max(0, text.startsWith('}') ? depth - 1 : depth));
      depth += text.split('{').length - text.split('}').length;
      return { text: indent + text, line, style: line === 0 ? 'scaffolding' : undefined };
    });
  });
}
