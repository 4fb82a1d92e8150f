#!/usr/bin/env node
// Starts the command from V8's code cache, which saves parsing and compiling the engine on every run.
// A cache suits one version of Node. The first run on another writes one, if it may; none is ever needed.
//
// `cli.js` holds the engine in parts, after a line that says where each is. It is kept open, so that a part can
// still be loaded when the package has been replaced or descriptors have run out.
'use strict';

const fs = require('node:fs');
const { dirname } = require('node:path');
const { Script } = require('node:vm');

const directory = `${dirname(__dirname)}/dist`;
const filename = `${directory}/cli.js`;
const bundle = fs.openSync(filename);
// Fresh memory is slow, so every read uses this.
const scratch = Buffer.allocUnsafeSlow(2 * 2 ** 20);

const scripts = new Map();
const parts = new Map();
/** See `CodeCache` in `src/node/cli/tuning.ts`. */
const cache = { isBeingWritten: false, around: (compile) => compile() };

function ifPossible(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** The bundle is ASCII, so it needs no decoding. */
function readText(start, length) {
  return scratch.toString('latin1', 0, fs.readSync(bundle, scratch, 0, length, start));
}

const [index] = readText(0, 8192).split('\n', 1);
const { stamp, places } = JSON.parse(index.slice('// '.length));
// V8 would accept an old cache for any new source of the same length.
const cacheFolder = `${directory}/cli-${stamp}-${process.version}-${process.arch}.cache`;

function readCache(name) {
  const file = fs.openSync(`${cacheFolder}/${name}`);
  try {
    return scratch.subarray(0, fs.readSync(file, scratch, 0, scratch.length, 0));
  } finally {
    fs.closeSync(file);
  }
}

function isWritable() {
  fs.accessSync(directory, fs.constants.W_OK);
  return true;
}

function writeCache() {
  // Another run must never read half a cache.
  const partial = `${cacheFolder}.${process.pid}`;
  try {
    fs.mkdirSync(partial);
    for (const [name, script] of scripts) fs.writeFileSync(`${partial}/${name}`, script.createCachedData());
    fs.renameSync(partial, cacheFolder);
  } catch {
    fs.rmSync(partial, { recursive: true, force: true });
  }
}

function compile(name) {
  const text = readText(index.length + 1 + places[name][0], places[name][1]);
  const cachedData = ifPossible(() => readCache(name));
  if (name === 'core' && cachedData === undefined) cache.isBeingWritten = ifPossible(isWritable) ?? false;
  const script = cache.around(() => new Script(text, { filename: `tclvm:${name}`, cachedData }));
  scripts.set(name, script);
  return script;
}

function loadPart(name) {
  if (!parts.has(name))
    parts.set(name, compile(name).runInThisContext()(require, loadPart, filename, directory));
  return parts.get(name);
}

const { main } = loadPart('core');
if (cache.isBeingWritten) process.on('exit', () => ifPossible(writeCache));
main(process.argv.slice(2), cache);
