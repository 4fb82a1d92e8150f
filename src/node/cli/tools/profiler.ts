/**
 * Finds where a script spends its time. Calls are counted exactly. Time is sampled: a thread raises a flag
 * at a steady rate, and whichever command starts next charges the time since the last sample to the one before it.
 */

import type { Procedure } from '../../../runtime/commands/procedure.ts';
import type { Frame } from '../../../runtime/frame.ts';
import type { Interpreter } from '../../../runtime/interpreter.ts';
import { meter, refuel } from '../../../runtime/meter.ts';
import { tailOf } from '../../../runtime/namespace.ts';
import { toText } from '../../../runtime/values/value.ts';
import type { Executable } from '../../../vm/executable.ts';
import { startFlagThread } from '../flag-thread.ts';

/** A proc, lambda or method; or, with no procedure, the top level. */
export interface Callee {
  readonly procedure: Procedure | undefined;
  name: string;
  calls: number;
}

/** A callee as reached by one chain of calls. */
export interface CallNode {
  readonly id: number;
  readonly callee: Callee;
  readonly parent: CallNode | undefined;
  readonly children: Map<Callee, CallNode>;
}

interface Sample {
  readonly node: CallNode;
  readonly milliseconds: number;
}

function nameOf(frame: Frame): string {
  if (frame.context?.lambda !== undefined) return 'apply';
  const name = frame.namespace.qualify(tailOf(toText(frame.name)));
  return frame.context?.describe(frame) ?? (frame.namespace.parent ? name : name.slice(2));
}

export class Profiler {
  readonly callees = new Map<unknown, Callee>();
  readonly nodes: CallNode[] = [];
  readonly samples: Sample[] = [];
  private readonly root = this.addNode({ procedure: undefined, name: '(top level)', calls: 1 }, undefined);
  private readonly due = startFlagThread('metronome');
  private lastSampled = performance.now();
  /** The frame of the command that started last. */
  private running: Frame;

  constructor(private readonly interp: Interpreter) {
    this.running = interp.frame;
    // A long built-in starts after the commands that make its arguments, so it has to claim its own time.
    const poll = (): void => {
      this.running = interp.frame;
      this.tick();
    };
    meter.supervisors.push({ allowance: () => Infinity, checkpoint: () => undefined, poll });
    refuel();
  }

  /** Runs ahead of every command. */
  readonly tick = (): void => {
    if (this.due[0] !== 0) this.sample();
    this.running = this.interp.frame;
  };

  counterFor(procedure: Procedure): () => void {
    const callee = this.callees.get(procedure) ?? { procedure, name: '', calls: 0 };
    this.callees.set(procedure, callee);
    return () => {
      if (callee.calls++ === 0) callee.name = nameOf(this.interp.frame);
    };
  }

  sample(): void {
    const now = performance.now();
    this.samples.push({ node: this.nodeOf(this.running), milliseconds: now - this.lastSampled });
    this.lastSampled = now;
    this.due[0] = 0;
  }

  private nodeOf(innermost: Frame): CallNode {
    const stack: Callee[] = [];
    for (let frame: Frame | undefined = innermost; frame !== undefined; frame = frame.parent) {
      const callee = this.callees.get((frame.code as Executable | undefined)?.kind);
      if (callee !== undefined) stack.push(callee);
    }
    return stack.reduceRight(
      (node, callee) => node.children.get(callee) ?? this.addNode(callee, node),
      this.root,
    );
  }

  private addNode(callee: Callee, parent: CallNode | undefined): CallNode {
    const node = { id: this.nodes.length + 1, callee, parent, children: new Map() };
    parent?.children.set(callee, node);
    this.nodes.push(node);
    return node;
  }
}
