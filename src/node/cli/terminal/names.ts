/** The variables that completion and suggestions choose from. */

import type { Namespace } from '../../../runtime/namespace.ts';

export function variableNames({ variables }: Namespace): string[] {
  return [...variables.all()].filter(([, variable]) => variable.isSet).map(([name]) => `${name}`);
}
