/** An esbuild plugin that puts off loading a library or a Node module until one of its members is used. */

import type { Plugin } from 'esbuild';

/** Node has these loaded before any script starts. */
const ALREADY_LOADED = ['node:buffer', 'node:events', 'node:fs', 'node:path', 'node:url', 'node:util'];

// An import copies a module's own properties and keeps its prototype, so the proxy is the prototype.
// It answers once for each member, which then becomes a plain property of the importer's copy.
function standIn(name: string): string {
  return `module.exports = Object.create(new Proxy({}, {
    get(_, key, copy) {
      if (key === '__esModule') return false;
      const value = require(${JSON.stringify(name)})[key];
      Object.defineProperty(copy, key, { value });
      return value;
    },
  }));`;
}

export const lazyModules: Plugin = {
  name: 'lazy-modules',
  setup(build) {
    build.onResolve({ filter: /^[^./]/ }, ({ path, kind }) => {
      if (kind === 'entry-point') return undefined;
      const lazy = kind === 'import-statement' && !ALREADY_LOADED.includes(path);
      return lazy ? { path, namespace: 'lazy' } : { path, external: true };
    });
    build.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({ contents: standIn(path) }));
  },
};
