/** The bytecode and the JavaScript that a script becomes, each line with the line of the script that it stands for. */

import { listInstructions, sourceLineAt, type ListingLine } from '../src/compiler/disassembler.ts';
import type { Procedure } from '../src/runtime/commands/procedure.ts';
import { NO_SHADOWS, type Shadows } from '../src/runtime/namespace.ts';
import type { Value } from '../src/runtime/values/value.ts';
import { standardLibrary } from '../src/stdlib/index.ts';
import { Engine } from '../src/vm/engine.ts';
import { Executable } from '../src/vm/executable.ts';
import { outlineOf } from '../src/vm/inspect.ts';
import { Coverage } from '../src/vm/jit/coverage.ts';
import { planRegions, type Region } from '../src/vm/jit/plan.ts';
import { generate } from '../src/vm/jit/translator.ts';

/** The listing of a piece of code that is compiled on its own, such as a proc. */
export interface Section {
  readonly title: string;
  readonly lines: readonly ListingLine[];
}

function javascriptOf(region: Region): ListingLine[] {
  const { bytecode } = region.code;
  const { lines, linePcs } = generate(region, region.coverage ?? new Coverage(region, region.start));
  const linesBefore = (bytecode.source.origin?.line ?? 1) - 1;
  return lines.map((text, at) => {
    const line = linePcs[at] < 0 ? 0 : sourceLineAt(bytecode, linePcs[at]);
    return { text, line: line && line + linesBefore };
  });
}

/** Runs nothing, so the JavaScript is what the JIT would write before the VM had seen any values. */
export function explain(script: string): Record<'bytecode' | 'javascript', Section[]> {
  const { units } = outlineOf(script, standardLibrary);
  const engine = Engine.shared(standardLibrary, 'always');
  return {
    bytecode: units.map(({ title, bytecode }) => ({ title, lines: listInstructions(bytecode) })),
    javascript: units.map(({ title, bytecode }) => ({
      title,
      lines: planRegions(new Executable(engine, bytecode, undefined, NO_SHADOWS)).flatMap(javascriptOf),
    })),
  };
}

/** Remembers the code that it compiles from files, to say afterwards what the JIT made of it. */
export class RecordingEngine extends Engine {
  private readonly compiled = new Set<Executable>();

  protected override newCode(value: Value, kind: number, shadows: Shadows): Executable {
    return this.record(super.newCode(value, kind, shadows));
  }

  override codeOfProcedure(procedure: Procedure, shadows: Shadows): Executable {
    return this.record(super.codeOfProcedure(procedure, shadows));
  }

  private record(code: Executable): Executable {
    if (code.bytecode.source.origin !== undefined) this.compiled.add(code);
    return code;
  }

  translated(file: string, script: string): Section[] {
    const scriptLines = script.split('\n');
    return [...this.compiled].flatMap(({ bytecode: { source }, regions = [] }) => {
      const taken = regions.filter(({ translations }) => translations > 0);
      if (source.origin?.file !== file || taken.length === 0) return [];
      const opening = scriptLines[source.origin.line - 1].trim().replace(/\s*\{$/, '');
      return { title: source.text === script ? 'script' : opening, lines: taken.flatMap(javascriptOf) };
    });
  }
}
