import { finish, type Monitor } from '@orthant/core/internal';
import type { Operator } from '../matrix/types';
import { iterateKrylov, type Precondition } from './krylov';
import { cg } from './methods/cg';

/** The steps cannot be paused, so a hopeless solve must end soon. */
const MOST_STEPS = 2000;

/** Stands in for the factors of a semidefinite matrix known by products: it solves to the relative residual `reduction`. */
export function solveByCg(
  product: Operator['apply'],
  b: Float64Array,
  settings: { readonly reduction: number; readonly precondition?: Precondition },
  monitor?: Monitor,
): Float64Array {
  const n = b.length;
  const apply: Operator['apply'] = (v, out) => {
    monitor?.checkpoint();
    return product(v, out);
  };
  const x = new Float64Array(n);
  finish(
    iterateKrylov(cg, { rows: n, cols: n, apply }, b, x, {
      ...settings,
      maxIterations: Math.min(4 * n, MOST_STEPS),
      monitor,
    }),
  );
  return x;
}
