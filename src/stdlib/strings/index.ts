/** `string`, `format` and `scan`. */

import type { Definition } from '../../runtime/commands/command.ts';
import { deferred, pure, pureVariadic } from '../../runtime/commands/define.ts';
import type { Family } from '../../runtime/library.ts';
import { convertCase, lowerText, titleText, upperText } from './case.ts';
import { is } from './classes.ts';
import { compare, equal, match } from './compare.ts';
import { format } from './format.ts';
import { map } from './map.ts';
import { scan, scanOne, scanToList } from './scan.ts';
import {
  planFirst,
  stringByteLength,
  stringCat,
  stringFirst,
  stringIndex,
  stringLast,
  stringLength,
  stringRange,
  stringRepeat,
  stringReplace,
  stringReverse,
} from './slices.ts';
import { trim, trimLeft, trimRight, wordEnd, wordStart } from './words.ts';

const BORROWS = { borrows: true };

/** With no variables to set, it is pure. Several are left to the command, which sets the rest when one fails. */
const scanCommand: Definition = {
  ...deferred(() => scan),
  plan: ({ length }) => (length === 3 ? { from: 0, to: 2, apply: scanOne } : undefined),
  inline: {
    kind: 'pure',
    arity: { min: 2, max: 2 },
    positional: () => scanToList,
    variadic: (args) => scanToList(args[0], args[1]),
    borrows: false,
  },
};

export const stringsFamily: Family = {
  '::': { commands: { format, scan: scanCommand } },
  '::tcl::string': {
    ensemble: '::string',
    commands: {
      bytelength: pure('string', stringByteLength, BORROWS),
      cat: pureVariadic('?string ...?', stringCat),
      compare,
      equal,
      first: { ...pure('needleString haystackString ?startIndex?', stringFirst), plan: planFirst },
      index: pure('string charIndex', stringIndex, BORROWS),
      is,
      last: pure('needleString haystackString ?startIndex?', stringLast),
      length: pure('string', stringLength, BORROWS),
      map,
      match,
      range: pure('string first last', stringRange, BORROWS),
      repeat: pure('string count', stringRepeat),
      replace: pure('string first last ?string?', stringReplace),
      reverse: pure('string', stringReverse),
      tolower: pure('string ?first? ?last?', convertCase(lowerText)),
      toupper: pure('string ?first? ?last?', convertCase(upperText)),
      totitle: pure('string ?first? ?last?', convertCase(titleText)),
      trim: pure('string ?chars?', trim),
      trimleft: pure('string ?chars?', trimLeft),
      trimright: pure('string ?chars?', trimRight),
      wordend: pure('string index', wordEnd),
      wordstart: pure('string index', wordStart),
    },
  },
};
