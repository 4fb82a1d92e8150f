/** The stack VM's dispatch loop. `nodes/` has what each instruction does. */

import { toCompletion, type Outcome } from '../runtime/completion.ts';
import type { Frame } from '../runtime/frame.ts';
import { codeOf } from './executable.ts';
import type { Machine } from './machine.ts';
import { nodeAt } from './nodes/decoder.ts';
import { Node } from './nodes/node.ts';

export function dispatch(_interp: Machine, frame: Frame): Outcome {
  const code = codeOf(frame);
  const { variables } = frame;
  let next: Node | Outcome = code.nodes[frame.pc] ?? nodeAt(code, frame.pc);
  try {
    do next = next.run(frame, variables);
    while (next instanceof Node);
    return next;
  } catch (thrown) {
    return toCompletion(thrown);
  }
}
