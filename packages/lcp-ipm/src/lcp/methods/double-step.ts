import { fraction, positive, type Method, type Run, type Steps } from '@orthant/core/internal';
import { norm2 } from '@orthant/linalg';
import { combine, dot } from '@orthant/linalg/internal';
import { backtrack } from '@orthant/steps/internal';
import { measure } from '../judge';
import { slackOf } from '../problem';
import { withStandardBounds, type Lcp } from '../setup';
import { polishing, polishParameters, type Polished } from './pivoting/polish';

export interface DoubleStep extends Polished {
  readonly smoothing: number;
  readonly backtrack: number;
  readonly sigma1: number;
  readonly sigma2: number;
}

const LEAST_SLOPE = 1e-10;
const GREATEST_SLOPE = 1e10;
const MAX_TRIALS = 100;

/** It works on the equilibrated problem, in x = (w − z) / 2. */
function* spectralSteps(lcp: Lcp, { smoothing, backtrack: factor, sigma1, sigma2 }: DoubleStep, run: Run): Steps {
  const { units, scale } = lcp;
  const residualAt = (x: Float64Array): Float64Array => {
    run.countEvaluation();
    const a = x.map((value) => Math.sqrt(value * value + 1 / smoothing));
    const w = slackOf(
      lcp,
      a.map((size, i) => (size - x[i]) * units[i] * scale),
    );
    return a.map((size, i) => size + x[i] - (w[i] * units[i]) / scale);
  };
  const w0 = new Float64Array(units.length);
  yield measure(lcp, lcp.x0, run, w0);
  let x: Float64Array = lcp.x0.map((z, i) =>
    !lcp.warm ? 0 : (z > 0 ? -z / units[i] : Math.max(0, w0[i]) * units[i]) / scale / 2,
  );
  let F = residualAt(x);
  let gamma = 1;
  for (let k = 1; ; k++) {
    const squares = dot(F, F);
    let next = x;
    let nextF = F;
    const accept = (r: number): boolean => {
      const t = r + r * r;
      nextF = residualAt((next = combine(1, x, -t / gamma, F)));
      return dot(nextF, nextF) - squares <= squares * (1 / k ** 2 - 2 * t * t * (sigma1 + sigma2 / gamma ** 2));
    };
    if (backtrack(accept, { first: factor, factor, smallest: factor ** MAX_TRIALS }) === 0)
      return { status: 'stalled' };
    const s = combine(1, next, -1, x);
    const y = combine(1, nextF, -1, F);
    gamma = dot(s, y) / dot(s, s);
    // The Jacobian need not be definite, so the quotient can be negative.
    if (!(gamma >= LEAST_SLOPE && gamma <= GREATEST_SLOPE))
      gamma = Math.min(GREATEST_SLOPE, Math.max(LEAST_SLOPE, norm2(y) / norm2(s) || 1));
    x = next;
    F = nextF;
    yield measure(
      lcp,
      x.map((value, i) => (Math.abs(value) - value) * units[i] * scale),
      run,
    );
  }
}

export const doubleStep: Method<Lcp, DoubleStep> = {
  summary: 'Barzilai–Borwein steps on a smoothed absolute value form. It needs only products with M.',
  recurrence: String.raw`a = \sqrt{x^2 + 1/p},\quad F = a + x - M(a - x) - q,\quad x^+ = x - (r^i + r^{2i})F/\gamma`,
  converges:
    'In practice, for a well-conditioned M that is nearly symmetric and semidefinite. The published proof does not hold in general.',
  reference:
    'Y. Achik, A. Idmbarek, H. Nafia, I. Agmour and Y. El Foutayeni, "A double step size method for linear complementarity problem", 2025, doi:10.5269/bspm.63359',
  parameters: {
    smoothing: positive(1e20, 'p, which should be at least 10⁴ / tolerance².'),
    backtrack: fraction(0.5, 'The base r of the step lengths.'),
    sigma1: positive(1e-4, 'The decrease asked for in proportion to ‖F‖².'),
    sigma2: positive(1e-4, 'The decrease asked for in proportion to the squared step.'),
    ...polishParameters,
  },
  publishedTest: true,
  maxIterations: 20_000,
  patience: 2000,
  iterate: (lcp, parameters, run) =>
    polishing(lcp, spectralSteps(withStandardBounds(lcp, 'double-step'), parameters, run), run, parameters.polish),
};
