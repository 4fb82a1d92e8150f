/** Control flow. The compiler inlines most of these when their bodies are literal; here they take any. */

import { deferred } from '../../runtime/commands/define.ts';
import type { Family } from '../../runtime/library.ts';
import { caseCommand, ifCommand, switchCommand } from './branches.ts';
import {
  breakCommand,
  catchCommand,
  continueCommand,
  error,
  returnCommand,
  throwCommand,
  tryCommand,
} from './completions.ts';
import { evalCommand, expr, subst, uplevel } from './evaluation.ts';
import { dictFor, dictMap, forCommand, foreach, lmap, whileCommand } from './loops.ts';
import { time, timerate } from './timing.ts';

export const controlFamily: Family = {
  '::': {
    commands: {
      break: breakCommand,
      case: caseCommand,
      catch: catchCommand,
      continue: continueCommand,
      error,
      eval: evalCommand,
      expr,
      for: deferred(() => forCommand),
      foreach: deferred(() => foreach),
      if: ifCommand,
      lmap: deferred(() => lmap),
      return: returnCommand,
      subst,
      switch: switchCommand,
      throw: throwCommand,
      time: deferred(() => time),
      try: tryCommand,
      uplevel,
      while: deferred(() => whileCommand),
    },
  },
  '::tcl::unsupported': { commands: { timerate: deferred(() => timerate) } },
  '::tcl::dict': { commands: { for: deferred(() => dictFor), map: deferred(() => dictMap) } },
};
