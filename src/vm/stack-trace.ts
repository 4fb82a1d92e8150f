/** Building `errorInfo` as an error passes through commands and frames, from the map of pcs to source. */

import { spanAt, type Bytecode, type Handler, type Span } from '../compiler/bytecode.ts';
import { joinContinuedLines } from '../compiler/parser.ts';
import { Code, ellipsis, type Completion } from '../runtime/completion.ts';
import type { Frame } from '../runtime/frame.ts';
import type { Location } from '../runtime/interpreter.ts';
import { listOf } from '../runtime/values/list.ts';
import { toText } from '../runtime/values/value.ts';
import { codeOf } from './executable.ts';

const LONGEST_COMMAND = 150;
const LONGEST_NAME = 60;

function textOf({ source }: Bytecode, { start, end, braced }: Span): string {
  const text = source.text.slice(start, end);
  return braced ? joinContinuedLines(text) : text;
}

function locationOf(bytecode: Bytecode, span: Span): Location {
  const { origin } = bytecode.source;
  const line = bytecode.source.lineAt(span.start);
  return {
    command: textOf(bytecode, span),
    line,
    file: origin?.file,
    fileLine: line + (origin?.line ?? 1) - 1,
  };
}

function currentSpan(frame: Frame): Span | undefined {
  const { detours, bytecode } = codeOf(frame);
  return detours?.get(frame.pc) ?? spanAt(bytecode, frame.pc);
}

export function locate(frame: Frame): Location | undefined {
  if (frame.code === undefined) return undefined;
  const span = currentSpan(frame);
  if (span !== undefined) return locationOf(codeOf(frame).bytecode, span);
  if (frame.scope === frame || frame.args.length === 0) return undefined;
  return { command: toText(listOf(frame.args.slice())), line: 1, file: undefined, fileLine: 1 };
}

function describe(frame: Frame): string | undefined {
  if (frame.context !== undefined) return frame.context.describe(frame);
  return frame.scope === frame ? `procedure "${ellipsis(toText(frame.name), LONGEST_NAME)}"` : undefined;
}

function addCommand(error: Completion, { command, line }: Location): void {
  const how = error.errorInfo === undefined ? 'while executing' : 'invoked from within';
  error.addTrace(`${how}\n"${ellipsis(command, LONGEST_COMMAND)}"`);
  error.errorLine = line;
}

/** Adds the frame's current command, and those around it that tclsh would show, as far out as `handler`. */
export function traceCommands(frame: Frame, error: Completion, handler: Handler | undefined): void {
  const location = error.code === Code.Error ? locate(frame) : undefined;
  if (location === undefined) return;
  if (error.logged) error.logged = false;
  else {
    addCommand(error, location);
    addToErrorStack(frame, error, location);
  }
  const { command, file, fileLine: line } = location;
  (error.callSites ??= []).push({ within: describe(frame), command, file, line });

  const { bytecode } = codeOf(frame);
  for (let span = currentSpan(frame); span?.parent !== undefined; span = span.parent) {
    const { boundary, parent } = span;
    if (boundary?.note?.startsWith('(')) error.addTrace(boundary.note);
    else if (boundary?.note) {
      error.addTrace(
        `(${boundary.note} line ${error.errorLine - bytecode.source.lineAt(boundary.start) + 1})`,
      );
    }
    if (handler !== undefined && (parent.startPc < handler.start || parent.endPc > handler.end)) return;
    if (boundary !== undefined) addCommand(error, locationOf(bytecode, parent));
  }
}

function addToErrorStack(frame: Frame, error: Completion, { command }: Location): void {
  const stack = (error.errorStack ??= ['INNER', command]);
  const { scope, parent } = frame;
  if (scope !== frame && parent !== undefined && scope !== parent.scope && scope.parent !== parent) {
    stack.push('UP', parent.scope.level - scope.level);
  } else if (scope.parent !== undefined && (scope === frame || scope.parent === parent)) {
    // An argument that was lent may be changed in place later.
    const lent = scope === frame ? codeOf(frame).borrowedParameters : [];
    stack.push(
      'CALL',
      listOf([scope.name, ...scope.args.map((word, at) => (lent[at] ? toText(word) : word))]),
    );
  }
}

/** Adds a line such as `(procedure "main" line 3)` to an error that is leaving a frame. */
export function traceFrame(frame: Frame, error: Completion): void {
  const description = error.code === Code.Error ? describe(frame) : undefined;
  if (description !== undefined) error.addTrace(`(${description} line ${error.errorLine})`);
}
