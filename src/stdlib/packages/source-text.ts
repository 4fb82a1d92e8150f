/** Running a file as a script. */

import { Completion, ellipsis, type Outcome } from '../../runtime/completion.ts';

import type { Interpreter } from '../../runtime/interpreter.ts';
import { leaveLevel } from '../../runtime/return-options.ts';
import { andThen } from '../../runtime/suspension.ts';
import type { TclText } from '../../runtime/values/text.ts';
import { currentScript } from '../introspection/script.ts';

/** `fileName` is for `info script` and stack traces; `info frame` shows the origin of the `text`. */
export function sourceText(interp: Interpreter, text: TclText, fileName: string): Outcome {
  const script = interp.state(currentScript);
  const outerFile = script.file;
  script.file = fileName;
  const context = { describe: () => `file "${ellipsis(fileName, 150)}"` };
  return andThen(interp.evaluate(text, interp.scope, context), (result) => {
    script.file = outerFile;
    return result instanceof Completion ? leaveLevel(result) : result;
  });
}
