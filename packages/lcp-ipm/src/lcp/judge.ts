import { byResidual, type Candidate, type Iterate, type Run, type Verdict } from '@orthant/core/internal';
import { slackOf } from './problem';
import type { Lcp } from './setup';

/** The residual: ‖x − clamp(x − w)‖∞ as given and after equilibration, in a form free of cancellation. */
export function violation({ lower, upper, units, size, scale }: Lcp, x: Float64Array, w: Float64Array): number {
  let plain = 0;
  let scaled = 0;
  for (let i = 0; i < x.length; i++) {
    const value = x[i];
    if (value - value !== w[i] - w[i]) return NaN;
    const room = Math.abs(value - (w[i] > 0 ? lower[i] : upper[i]));
    if (room === 0) continue;
    const outside = value < lower[i] ? lower[i] - value : value - upper[i];
    const force = Math.abs(w[i]);
    const unit = units[i];
    if (outside > plain) plain = outside;
    if (room > plain && force > plain) plain = room < force ? room : force;
    if (outside > scaled * unit) scaled = outside / unit;
    if (room > scaled * unit && force * unit > scaled) scaled = Math.min(room / unit, force * unit);
  }
  return Math.max(plain / size, scaled / scale);
}

export function pointOf({ image }: Lcp, x: Float64Array, residual: number, provisional: boolean = false): Iterate {
  return { x: image ? image.apply(x) : x, residual, companion: image && x, provisional };
}

/** The variable of the complementarity problem at a point. */
export function variableOf(point: Candidate): Float64Array {
  return point.companion ?? point.x;
}

/** The point x with its residual. M x + q goes to `w`. */
export function measure(lcp: Lcp, x: Float64Array, run: Run, w?: Float64Array): Iterate {
  run.countEvaluation();
  return pointOf(lcp, x, violation(lcp, x, slackOf(lcp, x, w)));
}

export function judgeLcp(lcp: Lcp, { x }: Candidate, run: Run): Verdict<{ w: Float64Array }> {
  const w = new Float64Array(x.length);
  return byResidual(measure(lcp, x, run, w).residual, run, { w });
}
