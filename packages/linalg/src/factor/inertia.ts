import { Factors } from './factors';
import type { LinearSolver } from './linear-solver';

/** The number of negative eigenvalues of the matrix that `ldl` has factored, by Sylvester's law of inertia. */
export function negativeEigenvalues({ factors }: LinearSolver): number {
  const signs = factors.inverse.map(Math.sign);
  // The pivot rule takes a 2 by 2 block only where its determinant is negative.
  const couplings = factors instanceof Factors ? factors.couplings : [];
  for (let k = 0; k < couplings.length; k += 2) signs.set([1, -1], couplings[k]);
  return signs.reduce((count, sign) => count + Number(sign < 0), 0);
}
