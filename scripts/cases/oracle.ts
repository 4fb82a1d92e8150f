/** Asks a live tclsh how scripts end. */

import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../project.ts';
import type { Answer } from './format.ts';

/** Cases run with these settings on both sides, so that their answers hold on any machine. */
export const CASE_ENVIRONMENT = { TZ: 'UTC', LANG: 'C.UTF-8', LC_ALL: 'C.UTF-8' };

function parseAnswer(line: string): Answer {
  const [code, ...texts] = line.split(' ');
  const [result, errorCode] = texts.map((hex) => Buffer.from(hex, 'hex').toString('utf16le'));
  return code === '1' ? { code: 1, result, errorCode } : { code: Number(code), result };
}

/** The answers to as many of the scripts as tclsh got through. */
function askOnce(scripts: string[]): Answer[] {
  const folder = mkdtempSync(join(tmpdir(), 'tclvm-answers-'));
  try {
    const [questions, answers] = [join(folder, '.questions'), join(folder, '.answers')];
    writeFileSync(
      questions,
      scripts.map((script) => `${Buffer.from(script, 'utf16le').toString('hex')}\n`).join(''),
    );
    const { error } = spawnSync('tclsh', [join(ROOT, 'scripts', 'cases', 'oracle.tcl'), questions, answers], {
      cwd: folder,
      env: { ...process.env, ...CASE_ENVIRONMENT },
      stdio: 'ignore',
      timeout: 5000 + 20 * scripts.length,
    });
    if (error?.message.includes('ENOENT')) throw new Error('tclsh 8.6 must be installed');
    return readFileSync(answers, 'utf8').split('\n').slice(0, -1).map(parseAnswer);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** An answer to each script, or `undefined` where tclsh exited, crashed or hung. */
export function askTclsh(scripts: string[]): (Answer | undefined)[] {
  const answers: (Answer | undefined)[] = [];
  while (answers.length < scripts.length) {
    answers.push(...askOnce(scripts.slice(answers.length)));
    if (answers.length < scripts.length) answers.push(undefined);
  }
  return answers;
}
