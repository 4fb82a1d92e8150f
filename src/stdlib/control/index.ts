import type { Family } from '../../runtime/library.ts';

export const controlFamily: Family = {};
