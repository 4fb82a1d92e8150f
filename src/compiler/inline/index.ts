/** The built-ins that are compiled in a way of their own. Any that declines is called like other commands. */

import type { SyntaxInline } from '../compiler.ts';
import { inlineExpr, inlineIf, inlineSwitch } from './branches.ts';
import { inlineCatch, inlineReturn, inlineTailcall, inlineTry } from './completions.ts';
import { inlineGlobal, inlineNamespaceUpvar, inlineUpvar, inlineVariable } from './links.ts';
import {
  inlineBreak,
  inlineContinue,
  inlineDictFor,
  inlineDictMap,
  inlineFor,
  inlineForeach,
  inlineLmap,
  inlineWhile,
} from './loops.ts';
import { inlineDictUpdate, inlineDictWith } from './open-dicts.ts';
import { inlineList, inlineSubst } from './values.ts';
import {
  inlineAppend,
  inlineExists,
  inlineIncr,
  inlineLassign,
  inlineSet,
  inlineUnset,
} from './variables.ts';

export const SYNTAXES: ReadonlyMap<string, SyntaxInline> = new Map([
  ['append', inlineAppend],
  ['break', inlineBreak],
  ['catch', inlineCatch],
  ['continue', inlineContinue],
  ['dict for', inlineDictFor],
  ['dict map', inlineDictMap],
  ['dict update', inlineDictUpdate],
  ['dict with', inlineDictWith],
  ['expr', inlineExpr],
  ['for', inlineFor],
  ['foreach', inlineForeach],
  ['global', inlineGlobal],
  ['if', inlineIf],
  ['incr', inlineIncr],
  ['info exists', inlineExists],
  ['lassign', inlineLassign],
  ['list', inlineList],
  ['lmap', inlineLmap],
  ['namespace upvar', inlineNamespaceUpvar],
  ['return', inlineReturn],
  ['set', inlineSet],
  ['subst', inlineSubst],
  ['switch', inlineSwitch],
  ['tailcall', inlineTailcall],
  ['try', inlineTry],
  ['unset', inlineUnset],
  ['upvar', inlineUpvar],
  ['variable', inlineVariable],
  ['while', inlineWhile],
]);
