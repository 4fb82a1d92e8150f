/**
 * Bundles the command as a core and *parts*, which V8 sees only when a script needs them.
 *
 * An import of a deferred module gives a stand-in, which loads the part when a member is first used. So its
 * importers must use its members inside functions only. What only deferred modules import stays out of the core too.
 */

import { basename, join, relative, sep } from 'node:path';
import { build, transformSync, type Plugin } from 'esbuild';
import { ROOT } from '../project.ts';
import { standIn } from './lazy-modules.ts';
import { nodeOptions } from './options.ts';

const MAIN = 'src/node/cli/main.ts';

const DEFERRED = [
  'api/loosening',
  'compiler/calculator',
  'compiler/inline/unbraced',
  'node/cli/session',
  'node/cli/terminal/editor',
  'node/cli/terminal/error-report',
  'node/cli/tools/inspect-files',
  'node/cli/tools/instruments',
  'node/host/io-thread',
  'node/host/network',
  'node/host/pipe-stream',
  'node/host/processes',
  'runtime/values/float-digits',
  'stdlib/arrays/searches',
  'stdlib/binary/decode',
  'stdlib/binary/encode',
  'stdlib/binary/format',
  'stdlib/binary/scan',
  'stdlib/bundled/packages',
  'stdlib/channels/configure',
  'stdlib/channels/fcopy',
  'stdlib/channels/fileevent',
  'stdlib/channels/push',
  'stdlib/channels/reflected',
  'stdlib/channels/socket',
  'stdlib/clock/commands',
  'stdlib/clock/zones/lookup',
  'stdlib/control/loops',
  'stdlib/control/timing',
  'stdlib/encodings/catalogue',
  'stdlib/events/after',
  'stdlib/events/bgerror',
  'stdlib/events/vwait',
  'stdlib/files/attributes',
  'stdlib/files/changes',
  'stdlib/files/glob',
  'stdlib/history/interactive',
  'stdlib/history/subcommands',
  'stdlib/interps/command',
  'stdlib/interps/limits',
  'stdlib/introspection/commands',
  'stdlib/introspection/configuration',
  'stdlib/introspection/environment',
  'stdlib/introspection/stack',
  'stdlib/introspection/variables',
  'stdlib/lists/lsearch',
  'stdlib/lists/lsort',
  'stdlib/math/operators',
  'stdlib/namespaces/deletion',
  'stdlib/namespaces/ensembles',
  'stdlib/namespaces/imports',
  'stdlib/namespaces/prefix',
  'stdlib/oo/call',
  'stdlib/oo/family',
  'stdlib/packages/extensions',
  'stdlib/packages/library-files',
  'stdlib/packages/package',
  'stdlib/packages/plain-index',
  'stdlib/packages/require',
  'stdlib/packages/unknown',
  'stdlib/procedures/coroutines',
  'stdlib/procedures/disassemble',
  'stdlib/processes/exec',
  'stdlib/processes/open',
  'stdlib/processes/pipeline',
  'stdlib/regex/about',
  'stdlib/regex/cache',
  'stdlib/regex/regexp',
  'stdlib/regex/regsub',
  'stdlib/strings/byte-map',
  'stdlib/strings/scan',
  'stdlib/traces/command',
  'stdlib/zlib/command',
  'vm/jit/coverage',
  'vm/jit/pure',
  'vm/jit/translator',
  'vm/shadows',
];

const partOf = (module: string): string => module.replaceAll('/', '-');

const deferral: Plugin = {
  name: 'deferral',
  setup(build) {
    build.onResolve({ filter: /^part:/ }, ({ path }) => ({
      path: path.slice('part:'.length),
      namespace: 'part',
    }));
    // With the core in every part, esbuild has no reason to cut the core up.
    build.onLoad({ filter: /./, namespace: 'part' }, ({ path }) => ({
      contents: `import './${MAIN}'; export * from './src/${path}.ts';`,
      resolveDir: ROOT,
    }));
    build.onResolve({ filter: /^\..*\.ts$/, namespace: 'file' }, ({ path, resolveDir }) => {
      const module = relative(join(ROOT, 'src'), join(resolveDir, path))
        .replaceAll(sep, '/')
        .slice(0, -'.ts'.length);
      return DEFERRED.includes(module) ? { path: partOf(module), namespace: 'deferred' } : undefined;
    });
    build.onLoad({ filter: /./, namespace: 'deferred' }, ({ path }) => ({
      contents: standIn('loadPart', path),
    }));
  },
};

/** An ES module as a function expression, which V8 can cache and which can be run at once. */
function asFunction(module: string, nameOf: (file: string) => string): string {
  const source = (from: string): string =>
    from.startsWith('.') ? `loadPart('${nameOf(from)}')` : `require('${from}')`;
  const body = module
    .replace(
      /^import (?:\* as )?(\{[^}]*\}|\w+) from "(.*)";$/gm,
      (_, names: string, from: string) => `const ${names.replaceAll(' as ', ': ')} = ${source(from)};`,
    )
    .replace(/^import "(.*)";$/gm, (_, from: string) => `${source(from)};`)
    .replace(
      /^export (\{[^}]*\});$/m,
      (_, names: string) =>
        `return ${names.replace(/(\S+) as (\w+)/g, '$2: $1').replace('{', '{ __proto__: null,')};`,
    );
  const code = `(function (require, loadPart, __filename, __dirname) { "use strict";\n${body}})`;
  // Names stay, since the disassembler shows them.
  return process.argv.includes('--readable')
    ? `${code};\n`
    : transformSync(code, { minifyWhitespace: true, lineLimit: 500 }).code;
}

/** The text of each part, by name. The one named `core` exports `main`. */
export async function bundleParts(): Promise<Map<string, string>> {
  const { outputFiles, metafile } = await build({
    ...nodeOptions,
    plugins: [deferral, ...(nodeOptions.plugins ?? [])],
    entryPoints: [
      { in: `./${MAIN}`, out: 'main' },
      ...DEFERRED.map((module) => ({ in: `part:${module}`, out: partOf(module) })),
    ],
    format: 'esm',
    splitting: true,
    outdir: '.',
    metafile: true,
    write: false,
  });
  const core = Object.keys(metafile.outputs).find((file) => MAIN in metafile.outputs[file].inputs);
  const nameOf = (file: string): string => (basename(file) === core ? 'core' : basename(file, '.js'));
  const parts = new Map(outputFiles.map(({ path, text }) => [nameOf(path), asFunction(text, nameOf)]));
  parts.delete('main');
  return parts;
}
