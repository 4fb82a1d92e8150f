/** Joins `--profile` and `--coverage` to the compiler's probes, and writes their reports when the process ends. */

import { writeFileSync, writeSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Source } from '../../../compiler/bytecode.ts';
import type { Probes } from '../../../compiler/compiler.ts';
import type { Procedure } from '../../../runtime/commands/procedure.ts';
import type { Interpreter } from '../../../runtime/interpreter.ts';
import type { Options } from '../options.ts';
import { Coverage } from './coverage.ts';
import { cpuProfile, profileTable } from './profile-report.ts';
import { Profiler } from './profiler.ts';

type Probe = (() => void) | undefined;

function save(path: string, report: string): void {
  try {
    writeFileSync(path, report);
  } catch (error) {
    writeSync(2, `tclvm: couldn't write "${path}": ${(error as NodeJS.ErrnoException).code}\n`);
    process.exitCode ||= 1;
  }
}

export class Instruments implements Probes {
  private coverage: Coverage | undefined;
  private profiler: Profiler | undefined;

  constructor(private readonly options: Options) {}

  start(interp: Interpreter): void {
    const { profile, coverage, jit } = this.options;
    if (profile !== undefined) {
      const profiler = (this.profiler = new Profiler(interp));
      process.on('exit', () => {
        profiler.sample();
        writeSync(2, profileTable(profiler, jit !== 'off'));
        if (profile !== '') save(resolve(profile), cpuProfile(profiler));
      });
    }
    if (coverage !== undefined) {
      const counts = (this.coverage = new Coverage(interp, this.options.encoding));
      process.on('exit', () => save(resolve(coverage), counts.lcov()));
    }
  }

  command(source: Source, offset: number): Probe {
    const [count, tick] = [this.coverage?.counterFor(source, offset), this.profiler?.tick];
    if (count === undefined || tick === undefined) return count ?? tick;
    return () => {
      count();
      tick();
    };
  }

  procedure(procedure: Procedure): Probe {
    return this.profiler?.counterFor(procedure);
  }
}
