import { InputError } from '@orthant/core';
import type { Run } from '@orthant/core/internal';
import { checkLcp, isStandard, type CheckedLcp, type LcpProblem } from '../lcp/problem';

export type SparsestLcpProblem = Omit<LcpProblem, 'lower' | 'upper'>;

export function checkSparsestLcp(problem: SparsestLcpProblem, run: Run): CheckedLcp {
  const lcp = checkLcp(problem, run);
  if (!isStandard(lcp)) throw new InputError('solveSparsestLcp takes no lower or upper; use solveLcp.');
  return lcp;
}
