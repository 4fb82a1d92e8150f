/** Why a pattern cannot be compiled. */

import { tclError, type Completion } from '../../../runtime/completion.ts';

const PROBLEMS = {
  BADBR: 'invalid repetition count(s)',
  BADOPT: 'invalid embedded option',
  BADPAT: 'invalid regexp (reg version 0.8)',
  BADRPT: 'quantifier operand invalid',
  EBRACE: 'braces {} not balanced',
  EBRACK: 'brackets [] not balanced',
  ECOLLATE: 'invalid collating element',
  ECTYPE: 'invalid character class',
  EESCAPE: 'invalid escape \\ sequence',
  EPAREN: 'parentheses () not balanced',
  ERANGE: 'invalid character range',
  ESUBREG: 'invalid backreference number',
  ETOOBIG: 'regular expression is too complex',
};

export function badPattern(problem: keyof typeof PROBLEMS): Completion {
  const reason = PROBLEMS[problem];
  return tclError(
    `couldn't compile regular expression pattern: ${reason}`,
    'REGEXP',
    `REG_${problem}`,
    reason,
  );
}
