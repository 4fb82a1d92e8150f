/** The `fconfigure` command. */

import { command } from '../../runtime/commands/define.ts';
import { alternatives, matchChoice, wrongArgs } from '../../runtime/commands/usage.ts';
import { tclError, type Completion } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { elementsOf, listOf } from '../../runtime/values/list.ts';
import { toBoolean, toInt } from '../../runtime/values/number.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { findEncoding } from '../encodings/registry.ts';
import type { Channel, Translation } from './channel.ts';
import type { ExtraOptions } from './driver.ts';
import type { Layer } from './layer.ts';
import { orFail } from './posix.ts';
import { findChannel } from './table.ts';

const USAGE = 'channelId ?-option value ...?';
const COMMON = ['-blocking', '-buffering', '-buffersize', '-encoding', '-eofchar', '-translation'] as const;
const LARGEST_BUFFER = 1 << 20;

type Common = (typeof COMMON)[number];

function badValue(option: string, advice: string): Completion {
  return tclError(`bad value for ${option}: ${advice}`);
}

/** The values of an option for the sides that are open. */
function perSide(channel: Channel, input: string, output: string, neither: string): string[] {
  const values = [...(channel.readable ? [input] : []), ...(channel.writable ? [output] : [])];
  return values.length > 0 ? values : [neither];
}

/** Alone, an option that has a value per side is always a list. Among the others it is one only for two sides. */
function getCommon(channel: Channel, option: Common, alone: boolean): Value {
  const { input, output } = channel;
  switch (option) {
    case '-blocking':
      return channel.blocking ? 1 : 0;
    case '-buffering':
      return channel.buffering;
    case '-buffersize':
      return channel.bufferSize;
    case '-encoding':
      return channel.isBinary ? 'binary' : channel.encoding.name;
    default: {
      const values =
        option === '-eofchar'
          ? perSide(channel, input.eofChar, output.eofChar, '')
          : perSide(channel, input.translation, output.translation, 'auto');
      return alone || values.length > 1 ? listOf(values) : values[0];
    }
  }
}

function setCommon(interp: Interpreter, channel: Channel, option: Common, value: Value): void {
  const text = toText(value);
  switch (option) {
    case '-blocking':
      return orFail('error setting blocking mode', () => channel.setBlocking(toBoolean(value)));
    case '-buffering': {
      const buffering = text === '' ? 'full' : matchChoice(text, ['full', 'line', 'none']);
      if (buffering === undefined) throw badValue(option, 'must be one of full, line, or none');
      channel.buffering = buffering;
      return;
    }
    case '-buffersize':
      channel.bufferSize = Math.min(Math.max(toInt(value), 1), LARGEST_BUFFER);
      return;
    case '-encoding':
      return channel.setEncoding(text === '' || text === 'binary' ? undefined : findEncoding(interp, text));
    case '-eofchar':
      return setEofChars(channel, elementsOf(value).map(toText));
    case '-translation':
      return setTranslations(channel, elementsOf(value).map(toText));
  }
}

function setEofChars(channel: Channel, words: string[]): void {
  if (words.length > 2) throw badValue('-eofchar', 'should be a list of zero, one, or two elements');
  const [input = '', output = input] = words.map((word) => word.slice(0, 1));
  if ([input, output].some((character) => character === '\0' || character > '\x7f'))
    throw badValue('-eofchar', 'must be non-NUL ASCII character');
  if (channel.readable) channel.input.eofChar = input;
  if (channel.writable) channel.output.eofChar = output;
  channel.input.resume();
}

function setTranslations(channel: Channel, words: string[]): void {
  if (words.length !== 1 && words.length !== 2)
    throw badValue('-translation', 'must be a one or two element list');
  const [forInput, forOutput = forInput] = words;
  const apply = (
    side: { translation: Translation; eofChar: string },
    word: string,
    auto: Translation,
  ): void => {
    if (word === 'binary') {
      side.eofChar = '';
      channel.setEncoding(undefined);
    }
    if (word === 'auto') side.translation = auto;
    else if (word === 'binary' || word === 'platform') side.translation = 'lf';
    else if (word === 'lf' || word === 'cr' || word === 'crlf') side.translation = word;
    else if (word !== '')
      throw badValue('-translation', 'must be one of auto, binary, cr, lf, crlf, or platform');
  };
  if (channel.readable) apply(channel.input, forInput, 'auto');
  if (channel.writable) apply(channel.output, forOutput, channel.traits.lineEnd ?? 'lf');
}

/** The other options, from the top transform's down to the stream's, each with the layer under it. */
function extrasOf(channel: Channel): [ExtraOptions, Layer | undefined][] {
  const extras: [ExtraOptions, Layer | undefined][] = [];
  for (let layer = channel.top; layer.below; layer = layer.below) {
    if (layer.transform.options) extras.push([layer.transform.options, layer.below]);
  }
  if (channel.traits.options) extras.push([channel.traits.options, undefined]);
  return extras;
}

function badOption(channel: Channel, word: string, setting: boolean): Completion {
  const extras = extrasOf(channel).flatMap(([options]) =>
    setting ? (options.settable ?? (options.set ? options.names : [])) : options.names,
  );
  return tclError(`bad option "${word}": should be one of ${alternatives([...COMMON, ...extras])}`);
}

function nameAmong(options: ExtraOptions, word: string): string | undefined {
  return options.takesAnyName ? word : matchChoice(word, [...options.names, ...(options.unlisted ?? [])]);
}

function getOption(channel: Channel, word: string): Value {
  const common = matchChoice(word, COMMON);
  if (common) return getCommon(channel, common, true);
  for (const [options] of extrasOf(channel)) {
    const name = nameAmong(options, word);
    const value = name === undefined ? undefined : options.get(name);
    if (value !== undefined) return value;
  }
  throw badOption(channel, word, false);
}

function setOption(interp: Interpreter, channel: Channel, word: string, value: Value): void {
  if (channel.copies.read || channel.copies.write)
    throw tclError('unable to set channel options: background copy in progress');
  const common = matchChoice(word, COMMON);
  // Half a line that is in the buffer stays too little to be readable after these.
  if (common !== '-blocking' && common !== '-buffering' && common !== '-buffersize')
    channel.input.reconsider();
  channel.notice();
  if (common) return setCommon(interp, channel, common, value);
  for (const [options, below] of extrasOf(channel)) {
    const name = options.settable ? matchChoice(word, options.settable) : nameAmong(options, word);
    if (name === undefined || !options.set) continue;
    if (below) channel.output.release();
    const bytes = options.set(name, value);
    if (bytes && below) channel.output.queue.push(below.write(bytes));
    if (below) channel.output.send();
    return;
  }
  throw badOption(channel, word, true);
}

function allOptions(channel: Channel): Value {
  const common = COMMON.flatMap((option) => [option, getCommon(channel, option, false)]);
  const extras = extrasOf(channel).flatMap(
    ([options]) =>
      options.all?.() ??
      options.names.flatMap((name) => {
        const value = options.get(name);
        return value === undefined ? [] : [name, value];
      }),
  );
  return listOf([...common, ...extras]);
}

export const fconfigure = command(USAGE, (args, interp, name) => {
  if (args.length > 2 && args.length % 2 === 0) throw wrongArgs(name, USAGE);
  const channel = findChannel(interp, args[0]);
  if (args.length === 1) return allOptions(channel);
  if (args.length === 2) return getOption(channel, toText(args[1]));
  for (let at = 1; at < args.length; at += 2) setOption(interp, channel, toText(args[at]), args[at + 1]);
  return '';
});
