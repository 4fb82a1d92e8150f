/** Running a file as a script. */

import { Completion, ellipsis, type Outcome } from '../../runtime/completion.ts';
import type { Frame } from '../../runtime/frame.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { leaveLevel } from '../../runtime/return-options.ts';
import { andThen } from '../../runtime/suspension.ts';
import { TclText } from '../../runtime/values/text.ts';
import { currentScript } from '../introspection/script.ts';

/** `fileName` is for `info script` and stack traces, and `fullPath` for `info frame`. */
export function sourceText(
  interp: Interpreter,
  text: string,
  fileName: string,
  fullPath = fileName,
  scope?: Frame,
): Outcome {
  const script = interp.state(currentScript);
  const outerFile = script.file;
  script.file = fileName;
  const context = { describe: () => `file "${ellipsis(fileName, 150)}"` };
  return andThen(
    interp.evaluate(new TclText(text, { file: fullPath, line: 1 }), scope, context),
    (result) => {
      script.file = outerFile;
      return result instanceof Completion ? leaveLevel(result) : result;
    },
  );
}
