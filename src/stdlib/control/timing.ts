/** `time` and `timerate`. */

import { routine } from '../../runtime/commands/define.ts';
import { wrongArgs } from '../../runtime/commands/usage.ts';
import { Code, Completion } from '../../runtime/completion.ts';
import type { Interpreter, StateKey } from '../../runtime/interpreter.ts';
import type { Routine } from '../../runtime/suspension.ts';
import { TclDouble } from '../../runtime/values/double.ts';
import { listOf } from '../../runtime/values/list.ts';
import { toDouble, toInt, toWide } from '../../runtime/values/number.ts';
import { toText, type Value } from '../../runtime/values/value.ts';

export const time = routine('command ?count?', function* (args, interp) {
  const count = toInt(args[1] ?? 1);
  const start = performance.now();
  for (let turn = 0; turn < count; turn++) {
    const result = yield interp.evaluate(args[0]);
    if (result instanceof Completion) return result;
  }
  const microseconds = count > 0 ? Math.round((performance.now() - start) * 1000) : 0;
  return listOf([
    count > 1 ? new TclDouble(microseconds / count) : microseconds,
    'microseconds',
    'per',
    'iteration',
  ]);
});

/** The microseconds that `timerate -calibrate` found a turn to cost. */
const calibration: StateKey<{ overhead: number }> = { create: () => ({ overhead: 0 }) };

interface Measurement {
  readonly count: number;
  readonly microseconds: number;
}

function* measure(
  interp: Interpreter,
  script: Value,
  milliseconds: number,
  most: number,
): Routine<Measurement> {
  const start = performance.now();
  let count = 0;
  // Reading the clock can cost more than the script, so it is read less often while the end is far off.
  for (let nextCheck = 1; count < most;) {
    const result = yield interp.evaluate(script);
    count++;
    if (result instanceof Completion && result.code === Code.Break) break;
    if (result instanceof Completion && result.code !== Code.Continue) throw result;
    if (count < nextCheck) continue;
    const elapsed = performance.now() - start;
    if (elapsed >= milliseconds) break;
    nextCheck = count + Math.min(count, (count * (milliseconds - elapsed)) / (8 * elapsed), 1000);
  }
  return { count, microseconds: (performance.now() - start) * 1000 };
}

/** With fewer decimals as the whole part grows, to make `digits` in all. */
function fixed(figure: number, digits: number, mostDecimals: number): string {
  return figure.toFixed(Math.min(Math.max(digits - Math.floor(figure).toString().length, 0), mostDecimals));
}

function report({ count, microseconds }: Measurement, overhead: number): Value[] {
  if (count === 0) return [0, 'µs/#', 0, '#', 0, '#/sec', 0, 'net-ms'];
  const net = Math.max(microseconds - overhead * count, 0);
  const rate = (count * 1e6) / Math.max(net, 1);
  const total = (Math.max(net, 1) / 1000).toFixed(3);
  return [fixed(net / count, 7, 6), 'µs/#', count, '#', fixed(rate, 5, 3), '#/sec', total, 'net-ms'];
}

const RATE_USAGE = '?-direct? ?-calibrate? ?-overhead double? command ?time ?max-count??';

export const timerate = routine(
  RATE_USAGE,
  function* (args, interp, name) {
    const state = interp.state(calibration);
    let { overhead } = state;
    let calibrating = false;
    while (args.length > 1 && ['-direct', '-calibrate', '-overhead', '--'].includes(toText(args[0]))) {
      const option = toText(args.shift() as Value);
      if (option === '--') break;
      if (option === '-calibrate') calibrating = true;
      else if (option === '-overhead' && args.length > 1) overhead = toDouble(args.shift() as Value);
      else if (option === '-overhead') throw wrongArgs(name, RATE_USAGE);
    }
    if (args.length > 3) throw wrongArgs(name, RATE_USAGE);
    const milliseconds = Number(toWide(args[1] ?? 1000));
    const most = args.length > 2 ? Number(toWide(args[2])) : Infinity;
    if (calibrating && milliseconds === 0) return (state.overhead = 0);
    const measurement = yield* measure(interp, args[0], milliseconds, most);
    if (!calibrating) return listOf(report(measurement, overhead));
    state.overhead = measurement.microseconds / Math.max(measurement.count, 1);
    return listOf([new TclDouble(state.overhead), 'µs/#-overhead', ...report(measurement, 0).slice(0, 6)]);
  },
  { min: 1, max: Infinity },
);
