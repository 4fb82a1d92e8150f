/** The `fileevent` command. */

import { command } from '../../runtime/commands/define.ts';
import { choose } from '../../runtime/commands/usage.ts';
import { tclError } from '../../runtime/completion.ts';
import { TclList } from '../../runtime/values/list.ts';
import { toText } from '../../runtime/values/value.ts';
import { runInBackground } from '../events/background.ts';
import type { Handler } from './channel.ts';
import { findChannel } from './table.ts';

export const fileevent = command('channelId event ?script?', (args, interp) => {
  const event = choose(args[1], ['readable', 'writable'], 'event name');
  const side = event === 'readable' ? 'read' : 'write';
  const channel = findChannel(interp, args[0]);
  if (!channel.has(side)) throw tclError(`channel is not ${event}`);
  const isOurs = (handler: Handler): boolean =>
    handler.interp === interp && handler.side === side && handler.script !== undefined;
  const existing = channel.handlers.find(isOurs);
  if (args.length === 2) return existing?.script ?? '';

  const script = args[2];
  if (script instanceof TclList ? script.refresh().length === 0 : toText(script) === '') {
    channel.removeHandlers(isOurs);
  } else if (existing) existing.script = script;
  else {
    // A script that fails would only fail again, so it is removed.
    const run = (): ReturnType<typeof runInBackground> =>
      runInBackground(interp, handler.script ?? '', () => channel.removeHandlers(isOurs));
    const handler: Handler = { side, interp, script, run };
    channel.addHandler(handler);
  }
  return '';
});
