import { finish, type Monitor } from '@orthant/core/internal';
import type { Operator } from '../matrix/types';
import { norm2, scaled } from '../vector';
import { cg } from './cg';
import { iterateKrylov, type Precondition } from './krylov';

/** Stands in for the factors of a semidefinite matrix known by products: it solves to the relative residual `goal`. */
export function solveByCg(
  product: Operator['apply'],
  b: Float64Array,
  settings: { readonly goal: number; readonly precondition?: Precondition },
  monitor?: Monitor,
): Float64Array {
  const n = b.length;
  const apply: Operator['apply'] = (v, out) => {
    monitor?.checkpoint();
    return product(v, out);
  };
  const x = new Float64Array(n);
  const size = norm2(b) || 1;
  const limits = { ...settings, maxIterations: Math.min(4 * n, 2000) };
  const { iterations } = finish(iterateKrylov(cg, { rows: n, cols: n, apply }, scaled(1 / size, b), x, limits));
  if (monitor) monitor.stats.innerIterations += iterations;
  return scaled(size, x, x);
}
