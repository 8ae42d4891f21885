import { defaultsOf, type Ending, type Run, type Steps, type Work } from '@orthant/core/internal';
import { norm2 } from '@orthant/linalg';
import { Descent, matchesBest } from '../descent/descend';
import { otherStarts, sizesOf } from '../starts';
import { levenbergMarquardt, type LevenbergMarquardt } from '../systems/levenberg-marquardt';
import { termsOf, type Point } from '../systems/system';
import { isDegenerate } from './covariance';
import type { Fit } from './fit';
import { lbfgsFit } from './lbfgs';

/**
 * A fit whose unknowns have merged or lost their effect is usually a saddle or a plateau of the model, not its best
 * fit. It is accepted only after other scalings and other starts have found nothing lower.
 */
export function* fitByAnyMeans(fit: Fit, run: Run): Steps {
  const { x0, start, bounds, differences } = fit;
  const n = fit.x0.length;
  const isExact = (point: Point): boolean => {
    const J = fit.jacobian(point);
    const isBelow = (x: Float64Array): boolean =>
      J !== undefined && point.norm <= 1e-13 * norm2(termsOf(J, { x, F: point.F }));
    return isBelow(point.x) || (point.norm <= 1e-10 * start.norm && isBelow(sizesOf(point.x, x0)));
  };
  const isConvincing = (point: Point): boolean =>
    isExact(point) || (matchesBest(fit.valueOf(point), run) && !isDegenerate(fit, point));

  function* attempt(
    from: Point,
    maxIterations: number,
    changes: Partial<LevenbergMarquardt>,
    isFinal: (point: Point) => boolean = isConvincing,
  ): Work<Ending> {
    if (!(from.norm < Infinity)) return { status: 'non-finite' };
    differences.central &&= false;
    const settings = { ...defaultsOf<LevenbergMarquardt>(levenbergMarquardt), ...changes };
    const steps = new Descent(fit, run, isFinal).steps(from, (point) =>
      levenbergMarquardt.path(fit, point, settings, run),
    );
    return yield* run.attempt('levenberg-marquardt', steps, { maxIterations, patience: Infinity });
  }

  const first = yield* attempt(start, 1000, {});
  if (first.tooLarge) return yield* run.attempt('l-bfgs', lbfgsFit.iterate(fit, defaultsOf(lbfgsFit), run), lbfgsFit);
  if (!run.best && start.norm < Infinity) return first;
  const nearest = first.status === 'converged' && run.best ? fit.at(run.best.x.slice()) : undefined;
  yield* attempt(start, 500, { scaling: 'relative', initialRadius: 0.1 });
  yield* attempt(start, 500, { scaling: 'none', initialRadius: 0.1 });
  let turn = 0;
  for (const x of otherStarts(x0, n <= 50 ? 16 : n <= 500 ? 2 : 0, bounds)) {
    yield* attempt(fit.at(x), 200, turn++ % 3 === 0 ? {} : { scaling: 'relative', initialRadius: 0.3 });
  }
  if (!run.best) return { status: 'non-finite', message: 'f is not finite at x0, nor at any other start tried.' };
  // Among equally good fits, the one reached from x0 is the one that the caller expects.
  const from = nearest && matchesBest(fit.valueOf(nearest), run) ? nearest : fit.at(run.best.x.slice());
  return yield* attempt(from, 3000, {}, () => true);
}
