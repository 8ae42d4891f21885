import { createWorkspace } from '@orthant/core';
import { kindTable } from '@orthant/kit';
import { factorize, type Matrix } from '@orthant/linalg';
import type { Instance } from './instances';

/** Converts a problem to the contender's own input, off the clock, and returns the call that is timed. */
export type Contender = (instance: Instance) => () => object;

/** Orthant with no options. A linear system goes to `factorize`, where the peers factor it too. */
export function orthant({ kind, problem, anyMethod }: Instance): () => object {
  if (kind !== 'linear' || anyMethod) return () => kindTable[kind].solve(problem);
  const { A, b } = problem as { A: Matrix; b: Float64Array };
  return () => ({ x: factorize(A).solve(b) });
}

/** Orthant with no option but a workspace. Each run starts with an empty one. */
export function orthantInSequence(instances: readonly Instance[]): object[] {
  const workspace = createWorkspace();
  return instances.map(({ kind, problem }) => kindTable[kind].solve(problem, { workspace }));
}
