/** An esbuild plugin that puts off loading a library or a Node module until one of its members is used. */

import type { Plugin } from 'esbuild';

/** Node has these loaded before any script starts. */
const ALREADY_LOADED = ['node:buffer', 'node:events', 'node:fs', 'node:path', 'node:url', 'node:util'];

// An import copies a module's own properties and keeps its prototype, so the proxy is the prototype.
// It answers once for each member, which then becomes a plain property of the importer's copy.
const STAND_IN = `module.exports = (load, name) => Object.create(new Proxy({}, {
  get(_, key, copy) {
    if (key === '__esModule') return false;
    const value = load(name)[key];
    Object.defineProperty(copy, key, { value });
    return value;
  },
}));`;

/** The text of a module that stands for what the function called `loader` gives for `name`. */
export function standIn(loader: string, name: string): string {
  return `module.exports = require('stand-in')(${loader}, ${JSON.stringify(name)});`;
}

export const lazyModules: Plugin = {
  name: 'lazy-modules',
  setup(build) {
    build.onResolve({ filter: /^[^./]/ }, ({ path, kind }) => {
      if (kind === 'entry-point') return undefined;
      if (path === 'stand-in') return { path, namespace: 'stand-in' };
      const lazy = kind === 'import-statement' && !ALREADY_LOADED.includes(path);
      return lazy ? { path, namespace: 'lazy' } : { path, external: true };
    });
    build.onLoad({ filter: /./, namespace: 'stand-in' }, () => ({ contents: STAND_IN }));
    build.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: standIn('require', path),
    }));
  },
};
