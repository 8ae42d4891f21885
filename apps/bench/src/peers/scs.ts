import { blockMatrix, identity, scale, toSparse, transpose, triangle, type Matrix } from '@orthant/linalg';
import type { ProblemOf } from '../verify/optimality';
import type { Instance } from './instances';

export interface Scs {
  ScsSettings: new () => Record<string, number>;
  setDefaultSettings(settings: object): void;
  solve(data: object, cone: object, settings: object, warmStart: null): { x: number[]; y: number[] };
}

function compressedColumns(name: string, A: Matrix): Record<string, number[]> {
  const { rowStart, col, value } = transpose(toSparse(A));
  return { [`${name}_x`]: [...value], [`${name}_i`]: [...col], [`${name}_p`]: [...rowStart] };
}

/** A symmetric LCP is the program of minimizing ½ xᵀM x + qᵀx over x ≥ 0. */
function asProgram({ problem, data }: Instance): ProblemOf<'socp'> {
  if (!data) return problem as ProblemOf<'socp'>;
  const [P, c] = data;
  const minusOnes = c.map(() => -1);
  return { P, c, G: scale(identity(c.length), minusOnes), h: c.map(() => 0), cones: Array.from(c, () => 1) };
}

/** SCS takes the equalities first, then lower bounds as rows, and the scalar cones, which must lead in `cones`. */
export function scsCall(scs: Scs, instance: Instance, accuracy: number): () => object {
  const { P, c, A, b = [], G, h, cones, lower } = asProgram(instance);
  const floors = Array.from(lower ?? [], (bound) => -bound);
  const blocks = [...(A ? [A] : []), ...(lower ? [scale(identity(c.length), -1)] : []), G];
  const data = {
    m: b.length + floors.length + h.length,
    n: c.length,
    ...compressedColumns('A', blockMatrix(blocks.map((block) => [block]))),
    ...(P && compressedColumns('P', triangle(P, 'upper'))),
    b: [...b, ...floors, ...h],
    c: [...c],
  };
  const q = cones.filter((size) => size > 1);
  const cone = { z: b.length, l: floors.length + cones.length - q.length, q, qsize: q.length };
  const settings = new scs.ScsSettings();
  scs.setDefaultSettings(settings);
  Object.assign(settings, { epsAbs: accuracy, epsRel: accuracy, verbose: 0 });
  return () => {
    const { x, y } = scs.solve(data, cone, settings, null);
    const multipliers = Float64Array.from(y);
    return {
      x: Float64Array.from(x),
      y: multipliers.subarray(0, b.length),
      z: multipliers.subarray(b.length + floors.length),
      boundMultipliers: lower?.map((_, j) => -multipliers[b.length + j]),
    };
  };
}
