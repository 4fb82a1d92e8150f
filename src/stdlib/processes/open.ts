/** The `open` command, which opens a file or starts a pipeline. */

import { command } from '../../runtime/commands/define.ts';
import { tclError } from '../../runtime/completion.ts';
import type { Side, Stream } from '../../runtime/host.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { elementsOf } from '../../runtime/values/list.ts';
import { toInt } from '../../runtime/values/number.ts';
import { toText } from '../../runtime/values/value.ts';
import type { Channel } from '../channels/channel.ts';
import { newChannelName, openChannel } from '../channels/table.ts';
import { openFile, parseAccess, type Access } from '../files/open.ts';
import { Pipeline } from './pipeline.ts';

function endOf(pipeline: Pipeline, side: Side): Stream | undefined {
  return side === 'read' ? pipeline.output : pipeline.input;
}

/** The two pipes of a pipeline, as one stream. */
function streamOf(pipeline: Pipeline): Stream {
  const stream: Stream = {
    read: (size, mayBlock) => (pipeline.output ? pipeline.output.read?.(size, mayBlock) : new Uint8Array(0)),
    write: (bytes, mayBlock) => pipeline.input?.write?.(bytes, mayBlock) ?? bytes.length,
    isReady: (side) => endOf(pipeline, side)?.isReady?.(side) ?? true,
    isSending: () => pipeline.input?.isSending?.() ?? false,
    close: (side) => pipeline.close(side),
  };
  for (const end of [pipeline.input, pipeline.output]) if (end) end.onChange = () => stream.onChange?.();
  return stream;
}

function openPipeline(interp: Interpreter, words: string[], access: Access): Channel {
  const pipeline = new Pipeline(interp, words, { input: access.write, output: access.read, errors: true });
  const lacksOutput = access.read && !pipeline.output;
  if (lacksOutput || (access.write && !pipeline.input)) {
    pipeline.abandon();
    const message = lacksOutput
      ? "can't read output from command: standard output was redirected"
      : "can't write input to command: standard input was redirected";
    throw tclError(message, 'TCL', 'OPERATION', 'EXEC', 'BADREDIRECT');
  }
  return openChannel(interp, newChannelName(interp, 'file'), streamOf(pipeline), access, {
    hasHalves: true,
    processIds: pipeline.ids,
    streamFor: (side) => endOf(pipeline, side),
    *finish(blocking) {
      if (!blocking) return pipeline.abandon();
      const failure = yield* pipeline.finish();
      if (failure) throw failure;
    },
  });
}

export const open = command('fileName ?access? ?permissions?', ([file, mode = 'r', bits = 0o666], interp) => {
  const permissions = toInt(bits) & 0o7777;
  const name = toText(file);
  const words = name.startsWith('|') ? elementsOf(name.slice(1)).map(toText) : undefined;
  const access = parseAccess(mode);
  const channel = words
    ? openPipeline(interp, words, access)
    : openFile(interp, name, { ...access, permissions });
  if (access.binary) channel.makeBinary();
  return channel.name;
});
