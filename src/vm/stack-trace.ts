/** Building `errorInfo` as an error passes through commands and frames, from the map of pcs to source. */

import { spanAt, type Bytecode, type Handler, type Span } from '../compiler/bytecode.ts';
import { joinContinuedLines } from '../compiler/parser.ts';
import { Code, ellipsis, type Completion } from '../runtime/completion.ts';
import type { Frame } from '../runtime/frame.ts';
import type { Location } from '../runtime/interpreter.ts';
import { frozen, listOf } from '../runtime/values/list.ts';
import { toText, type Value } from '../runtime/values/value.ts';
import { Kind } from './engine.ts';
import { codeOf } from './executable.ts';
import { Walk } from './walk.ts';

const LONGEST_COMMAND = 150;
const LONGEST_NAME = 60;

function textOf({ source }: Bytecode, { start, end, braced }: Span): string {
  const text = source.text.slice(start, end);
  return braced ? joinContinuedLines(text) : text;
}

/** A script that catches errors in a loop asks for the same few again and again. */
function locationOf(bytecode: Bytecode, span: Span): Location {
  const { source } = bytecode;
  return (span.location ??= {
    command: textOf(bytecode, span),
    line: source.lineAt(span.start),
    file: source.origin?.file,
    fileLine: source.fileLineAt(span.start),
    quoted: undefined,
  });
}

function currentSpan(frame: Frame): Span | undefined {
  const { detours, bytecode } = codeOf(frame);
  return detours?.get(frame.pc) ?? spanAt(bytecode, frame.pc);
}

export function locate(frame: Frame): Location | undefined {
  if (frame.code === undefined) return undefined;
  if (frame.name instanceof Walk) return frame.name.location;
  const span = currentSpan(frame);
  if (span !== undefined) return locationOf(codeOf(frame).bytecode, span);
  if (frame.scope === frame || frame.args.length === 0) return undefined;
  return locationOfWords(frame.args);
}

function locationOfWords(words: readonly Value[]): Location {
  return { command: toText(listOf(words.slice())), line: 1, file: undefined, fileLine: 1 };
}

function describe(frame: Frame): string | undefined {
  if (frame.context !== undefined) return frame.context.describe(frame);
  return frame.scope === frame ? `procedure "${ellipsis(toText(frame.name), LONGEST_NAME)}"` : undefined;
}

function addCommand(frame: Frame, error: Completion, location: Location): void {
  const { command, line } = location;
  const quoted = (location.quoted ??= `\n"${ellipsis(command, LONGEST_COMMAND)}"`);
  error.addTrace((error.errorInfo === undefined ? 'while executing' : 'invoked from within') + quoted);
  error.errorLine = line;
  addToErrorStack(frame, (error.errorStack ??= ['INNER', command]));
}

/** Names a body that the error is leaving. A clause in parentheses is shown with no line number. */
function addBody(error: Completion, note: string | undefined): void {
  if (note?.startsWith('(')) error.addTrace(note);
  else addNumberedBody(error, note);
}

/** For a note that is known to be no such clause: V8 would have to copy a joined string to look at its start. */
function addNumberedBody(error: Completion, note: string | undefined): void {
  if (note !== undefined) error.addTrace(`(${note} line ${error.errorLine})`);
}

function addRemark(error: Completion, span: Span | undefined, pc: number): void {
  for (let remark = span?.remark; remark !== undefined; remark = remark.next) {
    if (pc < remark.startPc || pc >= remark.endPc) continue;
    if (remark.text !== '') error.addTrace(remark.text);
    else error.errorInfo ??= toText(error.value);
  }
}

function isBeyond({ startPc, endPc }: Span, handler: Handler | undefined): boolean {
  return handler !== undefined && (startPc < handler.start || endPc > handler.end);
}

/** Adds the frame's current command, and those around it that tclsh would show, as far out as `handler`. */
export function traceCommands(frame: Frame, error: Completion, handler: Handler | undefined): void {
  const location = error.code === Code.Error ? locate(frame) : undefined;
  if (location === undefined) return;
  const { bytecode } = codeOf(frame);
  let span = currentSpan(frame);
  if (error.logged) error.logged = false;
  else {
    addRemark(error, span, frame.pc);
    addCommand(frame, error, location);
  }
  const { command, file, fileLine: line } = location;
  (error.callSites ??= []).push({ within: describe(frame), command, file, line });

  // In `catch $script` the command that has failed is the one that catches.
  if (span !== undefined && isBeyond(span, handler)) return;
  for (; span?.parent !== undefined; span = span.parent) {
    const { boundary, parent } = span;
    if (boundary !== undefined) {
      error.errorLine = Math.max(error.errorLine - bytecode.source.lineAt(boundary.start) + 1, 1);
      addBody(error, boundary.note);
    }
    if (isBeyond(parent, handler)) return;
    if (boundary !== undefined) addCommand(frame, error, locationOf(bytecode, parent));
  }
}

/** Adds a command that `frame` has run with no script around it. */
export function traceWords(frame: Frame, error: Completion, words: readonly Value[]): void {
  if (error.logged) error.logged = false;
  else addCommand(frame, error, locationOfWords(words));
}

/** Starts the trace of an error that arose only as the outermost command of a main script ended. */
export function traceStray(frame: Frame, error: Completion): void {
  let span = currentSpan(frame);
  while (span?.parent !== undefined) span = span.parent;
  if (span !== undefined) addCommand(frame, error, locationOf(codeOf(frame).bytecode, span));
}

/** The innermost scope that has been entered and not left, which `uplevel` may be looking past. */
function latestScope(frame: Frame): Frame {
  let at = frame;
  while (at.code !== undefined && at.parent !== undefined && at.scope.parent !== at.parent) at = at.parent;
  return at.scope;
}

function addToErrorStack(frame: Frame, stack: Value[]): void {
  const latest = latestScope(frame);
  if (latest.parent === undefined) return;
  if (latest !== frame.scope) {
    stack.push('UP', latest.level - frame.scope.level);
    return;
  }
  // An argument that was lent may be changed in place later.
  const lent = latest === frame ? codeOf(frame).borrowedParameters : [];
  const { words, args } = latest;
  for (let at = 0; at < lent.length && at < args.length; at++)
    if (lent[at] && typeof args[at] === 'object') words[words.length - args.length + at] = frozen(args[at]);
  stack.push('CALL', listOf(words));
}

/** For a body that tclsh would have compiled into its caller: the line there on which it starts. */
function lineInCaller(frame: Frame): number | undefined {
  const { context, parent } = frame;
  if (context?.seamless === undefined || parent?.code === undefined) return undefined;
  const span = currentSpan(parent);
  if (span === undefined) return undefined;
  const { bytecode } = codeOf(parent);
  if (!span.braced && codeOf(parent).kind === Kind.TopLevel) return undefined;
  if (context.seamless === 'in procs') {
    for (let outer: Span | undefined = span; outer !== undefined; outer = outer.parent)
      if (outer.boundary !== undefined) return undefined;
    if (parent.scope !== parent) return undefined;
  }
  const { command, line } = locationOf(bytecode, span);
  const written = joinContinuedLines(command);
  const text = frame.name instanceof Walk ? toText(frame.name) : codeOf(frame).bytecode.source.text;
  const start = written.lastIndexOf(`{${text}}`);
  return start < 0 ? undefined : line + written.slice(0, start).split('\n').length - 1;
}

/** Adds a line such as `(procedure "main" line 3)` to an error that is leaving a frame. */
export function traceFrame(frame: Frame, error: Completion): void {
  if (error.code !== Code.Error) return;
  const line = lineInCaller(frame);
  if (line === undefined)
    return frame.context ? addBody(error, describe(frame)) : addNumberedBody(error, describe(frame));
  // A fault in a text to substitute lies in no command, and then the caller's is still to be shown.
  error.logged = error.errorInfo !== undefined && error.callSites !== undefined;
  error.errorLine += line - 1;
}
