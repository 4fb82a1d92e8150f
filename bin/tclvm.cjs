#!/usr/bin/env node
// Starts the command from V8's code cache, which saves parsing and compiling the engine on every run.
// A cache suits one version of Node. The first run on another writes one, if it may; none is ever needed.
'use strict';

const { accessSync, constants, readFileSync, renameSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const directory = join(__dirname, '..', 'dist');
const filename = join(directory, 'cli.js');
const cacheFile = join(directory, `cli-${process.version}-${process.arch}.cache`);

function ifPossible(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function isWritable() {
  accessSync(directory, constants.W_OK);
  return true;
}

function writeCache() {
  // Another run must never read half a cache.
  const partial = `${cacheFile}.${process.pid}`;
  writeFileSync(partial, script.createCachedData());
  renameSync(partial, cacheFile);
}

const cachedData = ifPossible(() => readFileSync(cacheFile));
// The bundle is ASCII, so it needs no decoding.
const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
const writesCache = cachedData === undefined && ifPossible(isWritable);
if (writesCache) process.on('exit', () => ifPossible(writeCache));

script.runInThisContext()(require, filename, directory).main(process.argv.slice(2), writesCache);
