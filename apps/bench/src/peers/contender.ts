import { kindTable } from '@orthant/kit';
import { factorize, type Matrix } from '@orthant/linalg';
import type { Posed } from '../verify/verify';
import type { Instance } from './instances';

/** Converts a problem to the contender's own input, off the clock, and returns the call that is timed. */
export type Contender = (instance: Instance) => () => object;

/** Orthant with no options. A linear system goes to `factorize`, as it goes to a factorization in the peers. */
export function orthant({ kind, problem }: Posed): () => object {
  if (kind !== 'linear') return () => kindTable[kind].solve(problem);
  const { A, b } = problem as { A: Matrix; b: Float64Array };
  return () => ({ x: factorize(A).solve(b) });
}
