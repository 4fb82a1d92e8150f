/** Reading the words of a pipeline: its programs, and where their input and output go. */

import { tclError, type Completion } from '../../runtime/completion.ts';
import type { Processes, Side, Stream } from '../../runtime/host.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { orFail, orNothing } from '../channels/posix.ts';
import { findChannel, streamForChild } from '../channels/table.ts';
import { systemEncoding } from '../encodings/registry.ts';
import { openStream } from '../files/open.ts';

const REDIRECTION = /^(?:<[<@]?|2>[>@]?|>>&?|>&?@?)/;

interface Stage {
  readonly words: string[];
  /** Whether it ends with `|&`. */
  joinsErrors: boolean;
}

function syntaxError(message: string, code = 'PIPESYNTAX'): Completion {
  return tclError(message, 'TCL', 'OPERATION', 'EXEC', code);
}

/** A stream that is left out has not been redirected. */
export class Plan {
  readonly stages: Stage[] = [{ words: [], joinsErrors: false }];
  input: Stream | undefined = undefined;
  output: Stream | undefined = undefined;
  errors: Stream | 'output' | undefined = undefined;
  /** The streams that only the children need. */
  readonly temporaries: Stream[] = [];

  constructor(
    private readonly interp: Interpreter,
    private readonly processes: Processes,
  ) {}

  read(words: readonly string[]): void {
    for (let at = 0; at < words.length; at++) {
      const word = words[at];
      const stage = this.stages[this.stages.length - 1];
      const operator = REDIRECTION.exec(word)?.[0];
      if (word === '|' || word === '|&') {
        stage.joinsErrors = word === '|&';
        this.stages.push({ words: [], joinsErrors: false });
      } else if (word === '2>@1') {
        if (at < words.length - 1) throw syntaxError(`must specify "${word}" as last word in command`);
        this.errors = 'output';
      } else if (operator === undefined) stage.words.push(word);
      else if (word !== operator) this.redirect(operator, word.slice(operator.length));
      else if (++at < words.length) this.redirect(operator, words[at]);
      else
        throw syntaxError(
          `can't specify "${word}" as last word in command`,
          word === '<<' ? 'PIPESYNTAX' : 'SYNTAX',
        );
    }
    if (this.stages.some((stage) => stage.words.length === 0))
      throw syntaxError('illegal use of | or |& in command');
  }

  temporary(stream: Stream): Stream {
    this.temporaries.push(stream);
    return stream;
  }

  private redirect(operator: string, target: string): void {
    const side = operator.startsWith('<') ? 'read' : 'write';
    let stream: Stream;
    if (operator === '<<') stream = this.literal(target);
    else if (operator.endsWith('@')) stream = this.channel(target, side);
    else stream = this.file(target, side, operator.includes('>>'));
    if (side === 'read') this.input = stream;
    else if (!operator.startsWith('2')) this.output = stream;
    if (operator.startsWith('2') || operator.includes('&')) this.errors = stream;
  }

  private literal(text: string): Stream {
    return orFail("couldn't create input file for command", () => {
      const stream = this.temporary(this.processes.scratchFile());
      let bytes = systemEncoding(this.interp).encode(text);
      while (bytes.length > 0) bytes = bytes.subarray(stream.write?.(bytes, true) ?? bytes.length);
      stream.seek?.(0, 'start');
      return stream;
    });
  }

  private channel(name: string, side: Side): Stream {
    const channel = findChannel(this.interp, name);
    const stream = streamForChild(this.interp, channel, side);
    if (stream === undefined) {
      const purpose = side === 'read' ? 'reading' : 'writing';
      throw syntaxError(`channel "${name}" wasn't opened for ${purpose}`, 'BADCHAN');
    }
    if (side === 'write') {
      channel.output.release();
      channel.output.send();
    }
    return stream;
  }

  private file(name: string, side: Side, append: boolean): Stream {
    const mode = side === 'read' ? { read: true } : { write: true, create: true, append, truncate: !append };
    const what = `couldn't ${side} file "${name}"`;
    return this.temporary(orFail(what, () => openStream(this.interp, name, mode)));
  }
}

export function closeAll(streams: readonly (Stream | undefined)[]): void {
  for (const stream of streams) orNothing(() => stream?.close?.());
}
