/** Starting the programs of a pipeline, and collecting how they ended. */

import { tclError, unwrap, type Completion } from '../../runtime/completion.ts';
import type { Child, Processes, Side, Stream } from '../../runtime/host.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { rest } from '../../runtime/meter.ts';
import type { Routine } from '../../runtime/suspension.ts';
import type { Value } from '../../runtime/values/value.ts';
import { orFail, posixError } from '../channels/posix.ts';
import { standardChannel, streamForChild, type StandardName } from '../channels/table.ts';
import { systemEncoding } from '../encodings/registry.ts';
import { loopOf } from '../events/loop.ts';
import { waitUntil } from '../events/waiting.ts';
import { expandTilde, workingDirectory } from '../files/paths.ts';
import { readToEnd } from '../files/script.ts';
import { closeAll, Plan } from './redirections.ts';
import { describeSignal } from './signals.ts';

/** Which of a pipeline's streams the script takes, unless they are redirected. */
export interface Captures {
  readonly input?: boolean;
  readonly output?: boolean;
  readonly errors?: boolean;
}

export class Pipeline {
  readonly children: Child[] = [];
  /** The script's ends, for the streams that it has captured. */
  input: Stream | undefined = undefined;
  output: Stream | undefined = undefined;
  private errors: Stream | undefined = undefined;

  constructor(
    private readonly interp: Interpreter,
    words: readonly string[],
    captures: Captures,
  ) {
    const { processes } = interp.host;
    if (!processes) throw posixError(`couldn't execute "${words[0] ?? ''}"`, 'EACCES');
    const plan = new Plan(interp, processes);
    try {
      plan.read(words);
      this.start(processes, plan, captures);
    } catch (thrown) {
      this.abandon();
      throw thrown;
    } finally {
      closeAll(plan.temporaries);
    }
  }

  get ids(): number[] {
    return this.children.map(({ id }) => id);
  }

  private inherited(name: StandardName, side: Side): Stream | undefined {
    const channel = this.interp.host[name] && standardChannel(this.interp, name);
    return channel && streamForChild(this.interp, channel, side);
  }

  private start(processes: Processes, plan: Plan, captures: Captures): void {
    const pipe = (): [Stream, Stream] => orFail("couldn't create pipe", () => processes.pipe());
    let { input, output, errors } = plan;
    if (input === undefined && captures.input) {
      [input, this.input] = pipe();
      plan.temporary(input);
    }
    if (output === undefined && captures.output) {
      [this.output, output] = pipe();
      plan.temporary(output);
    }
    if (errors === undefined && captures.errors)
      errors = this.errors = orFail("couldn't create error file for command", () => processes.scratchFile());
    input ??= this.inherited('stdin', 'read');
    output ??= this.inherited('stdout', 'write');
    errors = errors === 'output' ? output : (errors ?? this.inherited('stderr', 'write'));

    for (const [at, { words, joinsErrors }] of plan.stages.entries()) {
      const [next, own] =
        at < plan.stages.length - 1 ? pipe().map((end) => plan.temporary(end)) : [undefined, output];
      this.spawn(processes, words, [input, own, joinsErrors ? own : errors]);
      input = next;
    }
  }

  private spawn(processes: Processes, [program, ...args]: string[], streams: (Stream | undefined)[]): void {
    const { interp } = this;
    // The system ends each argument at its first NUL.
    const words = [expandTilde(interp, program), ...args].map((word) => word.split('\0', 1)[0]);
    const { files, environment = {} } = interp.host;
    const directory = files && workingDirectory(interp);
    rest();
    const child = orFail(`couldn't execute "${program.slice(0, 150)}"`, () =>
      processes.spawn({ words, directory, environment, streams }),
    );
    child.onChange = loopOf(interp).wake;
    this.children.push(child);
  }

  close(side?: Side): void {
    closeAll([side === 'read' ? undefined : this.input, side === 'write' ? undefined : this.output]);
    if (side !== 'read') this.input = undefined;
    if (side !== 'write') this.output = undefined;
  }

  /** Lets the children run on by themselves. */
  abandon(): void {
    this.close();
    closeAll([this.errors]);
    this.errors = undefined;
  }

  /** Waits for the children. One that failed, or wrote to standard error, makes an error that begins with `output`. */
  *finish(output = ''): Routine<Completion | undefined> {
    const { interp, children } = this;
    try {
      unwrap(yield waitUntil(interp, () => children.every((child) => child.ending() !== undefined)));
      let errorCode: Value[] = [];
      let killings = '';
      for (const child of children) {
        const ending = child.ending() ?? 0;
        if (typeof ending === 'string') {
          errorCode = ['CHILDKILLED', child.id, ending, describeSignal(ending)];
          killings += `child killed: ${describeSignal(ending)}\n`;
        } else if (ending !== 0) errorCode = ['CHILDSTATUS', child.id, ending];
      }
      const complaint = this.readErrors();
      if (complaint === '' && errorCode.length === 0) return undefined;
      const exited = children.some((child) => typeof child.ending() === 'number' && child.ending() !== 0);
      const lastWords = complaint || (exited ? 'child process exited abnormally' : '');
      return tclError(output + (complaint ? '' : killings) + lastWords, ...errorCode);
    } finally {
      this.abandon();
    }
  }

  private readErrors(): string {
    const { errors, interp } = this;
    if (errors === undefined) return '';
    const bytes = orFail('error reading stderr output file', () => {
      errors.seek?.(0, 'start');
      return readToEnd(errors);
    });
    return systemEncoding(interp).decode(bytes).replace(/\r\n?/g, '\n');
  }
}
