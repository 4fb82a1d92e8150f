/** A profile as a table for people, and as a `.cpuprofile` for Chrome's DevTools and speedscope. */

import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { TclText, type Origin } from '../../../runtime/values/text.ts';
import { jitHistory } from '../../../vm/inspect.ts';
import type { Callee, CallNode, Profiler } from './profiler.ts';

const MOST_ROWS = 40;

interface Times {
  self: number;
  total: number;
}

function originOf({ procedure }: Callee): Origin | undefined {
  return procedure?.body instanceof TclText ? procedure.body.origin : undefined;
}

function timesOf({ callees, nodes, samples }: Profiler): Map<Callee, Times> {
  const called = [nodes[0].callee, ...callees.values()].filter(({ calls }) => calls > 0);
  const times = new Map(called.map((callee) => [callee, { self: 0, total: 0 }]));
  const byNode = new Map<CallNode, number>();
  for (const { node, milliseconds } of samples) byNode.set(node, (byNode.get(node) ?? 0) + milliseconds);
  for (const [node, milliseconds] of byNode) {
    // A recursive proc is on the stack many times, but the time passes only once.
    const onStack = new Set<Callee>();
    for (let outer: CallNode | undefined = node; outer; outer = outer.parent) onStack.add(outer.callee);
    for (const callee of onStack) {
      const entry = times.get(callee) as Times;
      entry.total += milliseconds;
      if (callee === node.callee) entry.self += milliseconds;
    }
  }
  return times;
}

/** A word on what the JIT did with a callee, and its reasons for any step back. */
function verdictOn({ procedure, name }: Callee, jit: boolean): [string, string[]] {
  if (procedure === undefined || !jit) return ['-', []];
  const { translations, retreats } = jitHistory(procedure);
  const notes = retreats.map(
    ({ line, reason }) => `${name} was given back to the VM at line ${line}: ${reason}`,
  );
  return [translations === 0 ? 'not hot' : retreats.length > 0 ? 'given back' : 'compiled', notes];
}

export function profileTable(profiler: Profiler, jit: boolean): string {
  const entries = [...timesOf(profiler)].sort(
    ([one, first], [other, second]) => second.self - first.self || other.calls - one.calls,
  );
  const whole = entries.reduce((sum, [, { self }]) => sum + self, 0);
  const row = (figures: string[], verdict: string, name: string): string =>
    `${figures.map((figure) => figure.padStart(10)).join(' ')}  ${verdict.padEnd(10)}  ${name}`;
  const lines = [row(['self ms', 'self %', 'total ms', 'calls'], 'JIT', 'proc')];
  const footnotes: string[] = [];
  for (const [callee, { self, total }] of entries.slice(0, MOST_ROWS)) {
    const [verdict, notes] = verdictOn(callee, jit);
    const { file, line } = originOf(callee) ?? {};
    const figures = [self, (100 * self) / whole, total].map((figure) => figure.toFixed(1));
    lines.push(
      row(
        [...figures, `${callee.calls}`],
        verdict,
        file ? `${callee.name} (${basename(file)}:${line})` : callee.name,
      ),
    );
    footnotes.push(...notes);
  }
  if (entries.length > MOST_ROWS) lines.push(`... and ${entries.length - MOST_ROWS} more`);
  return `\n${[...lines, ...footnotes].join('\n')}\n`;
}

function callFrame(functionName: string, origin?: Origin): object {
  const url = origin?.file === undefined ? '' : pathToFileURL(origin.file).href;
  return { functionName, scriptId: '0', url, lineNumber: (origin?.line ?? 0) - 1, columnNumber: 0 };
}

export function cpuProfile({ nodes, samples }: Profiler): string {
  // The format gives the time at which each sample starts, as the gap since the one before.
  const lengths = samples.map(({ milliseconds }) => Math.round(milliseconds * 1000));
  const idOf = ({ id }: CallNode): number => id + 1;
  return JSON.stringify({
    nodes: [
      { id: 1, callFrame: callFrame('(root)'), children: [idOf(nodes[0])] },
      ...nodes.map((node) => ({
        id: idOf(node),
        callFrame: callFrame(node.callee.name, originOf(node.callee)),
        children: [...node.children.values()].map(idOf),
      })),
    ],
    startTime: 0,
    endTime: lengths.reduce((sum, length) => sum + length, 0),
    samples: samples.map(({ node }) => idOf(node)),
    timeDeltas: [0, ...lengths.slice(0, -1)],
  });
}
