import { positiveCount } from '@orthant/core/internal';
import { norm2 } from '@orthant/linalg';
import { combine, scaled } from '@orthant/linalg/internal';
import { armijo, type Algorithm } from '../../algorithm';
import { SecantPairs } from '../../models/secant';
import { references } from '../../references';
import { extendLine, searchLine } from './line-search';
import { freeSlopes, secantStep } from '../box';
import type { Differentiable, Sample } from '../sample';

export interface Lbfgs {
  readonly memory: number;
  readonly armijo: number;
}

export const lbfgs: Algorithm<Differentiable, Sample, Lbfgs> = {
  summary:
    'Limited-memory BFGS with a line search, projected on the bounds. It needs only gradients, and O(mn) memory.',
  recurrence: String.raw`x^+ = x - t B^{-1} g`,
  converges: 'Linearly, if f is strongly convex; in practice to a local minimum of most smooth functions.',
  reference: references.lbfgs,
  maxIterations: 20_000,
  parameters: { memory: positiveCount(10, 'The number m of secant pairs kept.'), armijo },
  *path(objective, start, { memory, armijo }) {
    const B = new SecantPairs(memory, true);
    for (let point = start; ;) {
      yield point;
      const g = objective.gradient(point);
      let reached =
        B.pairs.length > 0
          ? searchLine(objective, point, secantStep(B, g, point.x, objective.bounds), armijo)
          : undefined;
      if (!reached) B.pairs.length = 0;
      const slope = freeSlopes(objective.bounds, point.x, g);
      reached ??= searchLine(
        objective,
        point,
        scaled(-Math.max(1, 0.01 * norm2(point.x)) / norm2(slope), slope),
        armijo,
      );
      if (!reached) return;
      const next = extendLine(objective, point, reached);
      B.update(combine(1, next.x, -1, point.x), combine(1, objective.gradient(next), -1, g));
      point = next;
    }
  },
};
