/** What the compiler and the JIT make of a script, for tools. Nothing here runs it. */

import { listInstructions, sourceLineAt } from '../compiler/disassembler.ts';
import { nextPc, Op } from '../compiler/opcodes.ts';
import { outline, type Fault, type Unit } from '../compiler/outline.ts';
import type { Procedure } from '../runtime/commands/procedure.ts';
import type { NamespaceTemplate } from '../runtime/namespace.ts';
import { Engine } from './engine.ts';
import type { Executable } from './executable.ts';

export function outlineOf(text: string, library: NamespaceTemplate): ReturnType<typeof outline> {
  return outline(text, Engine.shared(library, 'hot').builtins);
}

/** The syntax errors in a script and in the literal bodies inside it. */
export function checkSyntax(text: string, library: NamespaceTemplate): Fault[] {
  return outlineOf(text, library).faults;
}

/** The lines on which a command starts, inside literal bodies too. */
export function commandLines(text: string, library: NamespaceTemplate): Set<number> {
  const { units } = outlineOf(text, library);
  return new Set(
    units.flatMap(({ bytecode }) => bytecode.spans.map(({ start }) => bytecode.source.lineAt(start))),
  );
}

const SOURCE_COLUMN = 44;

/** Each instruction, with the line of source that it starts beside it. */
export function disassembleScript(text: string, library: NamespaceTemplate): string {
  const sourceLines = text.split('\n');
  const show = ({ title, bytecode }: Unit): string => {
    const rows = listInstructions(bytecode).map(({ text, line }, at, listing) => {
      const isNew = line > 0 && line !== listing[at - 1]?.line;
      return isNew ? `${text.padEnd(SOURCE_COLUMN)} | ${line}: ${sourceLines[line - 1].trim()}` : text;
    });
    return `${title}\n${rows.join('\n')}\n`;
  };
  return outlineOf(text, library).units.map(show).join('\n');
}

interface JitHistory {
  /** How many times a part of the proc has been translated. */
  readonly translations: number;
  /** Why translations were given up, each with its line in the file, or in the body if that is not known. */
  readonly retreats: readonly { readonly line: number; readonly reason: string }[];
}

export function jitHistory(procedure: Procedure): JitHistory {
  const code = procedure.compiled as Executable | undefined;
  const retreats: { line: number; reason: string }[] = [];
  for (let pc = 0; code?.seen !== undefined && pc < code.ops.length; pc = nextPc(code.ops, pc)) {
    if (!code.hasSurprised(pc)) continue;
    const line = sourceLineAt(code.bytecode, pc) + (code.bytecode.source.origin?.line ?? 1) - 1;
    retreats.push({ line, reason: reasonAt(code.ops[pc]) });
  }
  return {
    translations: code?.regions?.reduce((sum, region) => sum + region.translations, 0) ?? 0,
    retreats,
  };
}

function reasonAt(op: Op): string {
  if (op === Op.Invoke) return 'a proc that had only computed values did more';
  return op === Op.Loop
    ? "a loop's variables are traced, aliased or missing"
    : 'a value was not the kind of number expected';
}
