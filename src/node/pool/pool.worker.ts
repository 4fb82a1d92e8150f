/** One worker of a pool: it sets up an interpreter once, and then serves calls. */

import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { workerData } from 'piscina';
import type * as Api from '../../api/index.ts';
import { workerFile } from '../build-output.ts';
import type * as NodeApi from '../index.ts';
import type { Reply, WorkerOptions } from './messages.ts';

/** The built package rather than a copy bundled here, so that the host's module sees the same classes. */
function importBuilt<Module>(name: string): Promise<Module> {
  return import(pathToFileURL(join(dirname(workerFile('pool')), name)).href) as Promise<Module>;
}

interface Ready {
  readonly interp: Api.Interp;
  readonly template: Api.Snapshot | undefined;
}

async function setUp({ setup = '', grants, module, isolate, ...options }: WorkerOptions): Promise<Ready> {
  const { Interp } = await importBuilt<typeof Api>('index.js');
  const { nodeHost } = await importBuilt<typeof NodeApi>('node.js');
  const interp = new Interp({ ...options, host: grants && nodeHost(grants) });
  if (module !== undefined) {
    const loaded = (await import(module)) as { default: (interp: Api.Interp) => unknown };
    await loaded.default(interp);
  }
  await interp.evalAsync(setup);
  return { interp, template: isolate ? interp.snapshot() : undefined };
}

let ready: Promise<Ready> | undefined;

export async function serve([name, ...args]: string[]): Promise<Reply> {
  let copy: Api.Interp | undefined;
  try {
    const { interp, template } = await (ready ??= setUp(workerData as WorkerOptions));
    copy = template?.spawn();
    return (await (copy ?? interp).callAsync(name, ...args)).toString();
  } catch (error) {
    const { message, limit, errorCode, errorInfo, callStack, file, line } = error as Api.TclLimitError;
    if (errorInfo === undefined) throw error;
    return { message, limit, errorCode, errorInfo, callStack, file, line };
  } finally {
    copy?.dispose();
  }
}
