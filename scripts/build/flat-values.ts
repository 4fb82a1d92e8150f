/**
 * An esbuild plugin that takes the call of `super()` out of the classes of values, whose bases have no constructor.
 *
 * Inside a `try`, where all generated code is, V8 cannot see through that call. Each new double or list would take two
 * calls of its built-ins, and could never be optimised away. So the class gets its base's prototype directly.
 */

import { readFile } from 'node:fs/promises';
import type { Plugin } from 'esbuild';

const VALUE_CLASS =
  /^((?:export )?class \w+) extends (TclObject|Editable|Sequence)(?:<.*>)? \{$([^]*?)^\}$/gm;

function flatten(source: string): string {
  return source.replace(VALUE_CLASS, (_, head: string, base: string, body: string) => {
    const inheritance = `static { Object.setPrototypeOf(this.prototype, ${base}.prototype); }`;
    return `${head} { ${inheritance}${body.replace('super();', '')}}`;
  });
}

export const flatValues: Plugin = {
  name: 'flat-values',
  setup(build) {
    build.onLoad({ filter: /[\\/]src[\\/]runtime[\\/].*\.ts$/ }, async ({ path }) => ({
      contents: flatten(await readFile(path, 'utf8')),
      loader: 'ts',
    }));
  },
};
