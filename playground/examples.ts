/** The scripts in the menu. The page opens with the first. */

import coroutines from './examples/coroutines.tcl';
import errors from './examples/errors.tcl';
import mandelbrot from './examples/mandelbrot.tcl';
import objects from './examples/objects.tcl';
import primes from './examples/primes.tcl';
import words from './examples/words.tcl';

export const EXAMPLES: Readonly<Record<string, string>> = {
  Primes: primes,
  Mandelbrot: mandelbrot,
  'Counting words': words,
  Coroutines: coroutines,
  Objects: objects,
  Errors: errors,
};
