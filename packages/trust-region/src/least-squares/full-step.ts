import { clamp, type Run } from '@orthant/core/internal';
import { norm2, scale } from '@orthant/linalg';
import { combine, times } from '@orthant/linalg/internal';
import { columnNorms, LinearModels } from '../models/linear-model';
import { actualDecrease, modelDecrease, termsOf, type Point, type System } from '../nonlinear/system';
import { isBlocked } from '../starts';

/** A decrease is worth having above this share of ‖F‖², and above the effect of this relative error in the terms. */
const WORTHWHILE = 1e-10;
const TERM_ROUNDING = 1e-14;
/** The shares of the step that are tried. */
const SHARES: readonly number[] = [1, 1 / 4, 1 / 16, 1 / 256];

/**
 * A lower point along the Gauss–Newton step, if that promises a decrease worth having and keeps a part of its promise.
 * Each axis alone may promise nothing, as in a narrow valley.
 */
export function lowerByFullStep(fit: System, point: Point, run: Run): Point | undefined {
  const { x, F, norm } = point;
  const given = norm > 0 ? fit.jacobian(point) : undefined;
  if (!given) return undefined;
  const gradient = given.applyTransposed(F);
  const units = columnNorms(given).map((size, j) =>
    size > 0 && !isBlocked(fit.bounds, j, x[j], gradient[j]) ? 1 / size : 0,
  );
  const J = scale(given, 1, units);
  const step = new LinearModels(run).of(J, F, fit.columnError?.()).stepAt(0);
  if (!step) return undefined;
  const promised = modelDecrease(point, J.apply(step));
  const rounding = (TERM_ROUNDING * norm2(termsOf(given, point))) / norm;
  const least = WORTHWHILE + rounding;
  for (const share of SHARES) {
    if (!(share * promised > least)) break;
    const trial = fit.at(clamp(combine(1, x, share, times(step, units)), fit.bounds));
    if (actualDecrease(point, trial) > Math.max(least, (share * promised) / 10)) return trial;
  }
  return undefined;
}
