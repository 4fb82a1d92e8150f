#!/usr/bin/env node
// Starts the command from V8's code cache, which saves parsing and compiling the engine on every run.
// A cache that is missing, or was made by another version of Node, is simply not used.
'use strict';

const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const directory = join(__dirname, '..', 'dist');
const filename = join(directory, 'cli.cjs');
const cacheFile = join(directory, 'cli.cache');

function readCache() {
  try {
    return readFileSync(cacheFile);
  } catch {
    return undefined;
  }
}

const source = `(function (module, require, __filename, __dirname) {${readFileSync(filename, 'utf8')}\n})`;
const script = new Script(source, { filename, cachedData: readCache() });

function run(args) {
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, require, filename, directory);
  bundle.exports.main(args);
}

exports.runAndCache = (args) => {
  process.on('exit', () => writeFileSync(cacheFile, script.createCachedData()));
  run(args);
};

if (require.main === module) run(process.argv.slice(2));
