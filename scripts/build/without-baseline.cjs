// Loaded ahead of the run that writes the code cache.
//
// The cache notes each function that reached V8's baseline compiler, and every later run then compiles those at their
// first call. Most runs call many of them just a few times, so the warm-up script goes without that compiler.
'use strict';

const v8 = require('node:v8');

v8.setFlagsFromString('--no-sparkplug');
// A cache is good only under the flags that it was written with.
process.on('exit', () => v8.setFlagsFromString('--sparkplug'));
