/** The `exec` command. */

import { routine } from '../../runtime/commands/define.ts';
import { choose, wrongArgs } from '../../runtime/commands/usage.ts';
import { unwrap } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import type { Routine } from '../../runtime/suspension.ts';
import { listOf } from '../../runtime/values/list.ts';
import { toText } from '../../runtime/values/value.ts';
import { Channel } from '../channels/channel.ts';
import { readCharacters } from '../channels/io.ts';
import { systemEncoding } from '../encodings/registry.ts';
import { loopOf } from '../events/loop.ts';
import { Pipeline } from './pipeline.ts';

const USAGE = '?-option ...? arg ?arg ...?';

function* readOutput(interp: Interpreter, pipeline: Pipeline): Routine<string> {
  if (pipeline.output === undefined) return '';
  const channel = new Channel(
    'pipeline',
    pipeline.output,
    {},
    true,
    false,
    systemEncoding(interp),
    loopOf(interp),
  );
  return toText(unwrap(yield readCharacters(interp, channel, Infinity)));
}

export const exec = routine(USAGE, function* (args, interp, name) {
  const words = args.map(toText);
  const options: string[] = [];
  while (words[0]?.startsWith('-') && !options.includes('--'))
    options.push(choose(words.shift() ?? '', ['-ignorestderr', '-keepnewline', '--'], 'option', true));
  if (words.length === 0) throw wrongArgs(name, USAGE);
  if (words.at(-1) === '&') return listOf(new Pipeline(interp, words.slice(0, -1), {}).ids);

  const pipeline = new Pipeline(interp, words, { output: true, errors: !options.includes('-ignorestderr') });
  const trim = (text: string): string =>
    text.endsWith('\n') && !options.includes('-keepnewline') ? text.slice(0, -1) : text;
  try {
    const output = yield* readOutput(interp, pipeline);
    const failure = yield* pipeline.finish(output);
    if (failure) failure.value = trim(toText(failure.value));
    return failure ?? trim(output);
  } finally {
    pipeline.abandon();
  }
});
