import type { Method, Run, Steps } from '@orthant/core/internal';
import { norm2, scale, shift, type Matrix } from '@orthant/linalg';
import { combine, dot, linearSolver, scaled, times } from '@orthant/linalg/internal';
import { backtrack } from '@orthant/steps/internal';
import { scaledForm } from '../forms';
import { slackOf, test, withEntries, type Complementarity, type Lcp } from '../lcp';
import { polishing, polishParameters, type Polished } from '../pivoting/polish';

/** A step must improve on the worst of this many last points, which lets the iteration climb out of shallow dips. */
const MEMORY = 5;

/** φ(a, b) = a + b − √(a² + b²), a smooth stand-in for min(a, b), with its two slopes. */
function fischer(a: number, b: number): [value: number, alongA: number, alongB: number] {
  if (a === Infinity) return [b, 0, 1];
  const length = Math.hypot(a, b);
  if (length === 0) return [0, 1 - Math.SQRT1_2, 1 - Math.SQRT1_2];
  return [a + b > 0 ? (2 * a * b) / (a + b + length) : a + b - length, 1 - a / length, 1 - b / length];
}

/** Φ = φ(x − lower, −φ(upper − x, −w)), whose Jacobian is diag(alongX) + diag(alongW) M. */
function linearize(form: Complementarity, x: Float64Array): Record<'value' | 'alongX' | 'alongW', Float64Array> {
  const w = slackOf(form, x);
  const alongX = new Float64Array(x.length);
  const alongW = new Float64Array(x.length);
  const value = x.map((entry, i) => {
    const inner = fischer(form.upper[i] - entry, -w[i]);
    const outer = fischer(entry - form.lower[i], -inner[0]);
    alongX[i] = outer[1] + outer[2] * inner[1];
    alongW[i] = outer[2] * inner[2];
    return outer[0];
  });
  return { value, alongX, alongW };
}

function* newtonSteps(lcp: Lcp<Matrix>, run: Run): Steps {
  yield test(lcp, lcp.x0, run);
  const form = scaledForm(lcp);
  const solver = linearSolver(run, { method: 'lu', illConditioned: true });
  const recent = [] as number[];
  for (let x = form.fromCaller(lcp.x0), k = 0; ; k++) {
    const { value, alongX, alongW } = linearize(form, x);
    const size = (recent[k % MEMORY] = norm2(value));
    const gradient = combine(1, times(alongX, value), 1, form.M.applyTransposed(times(alongW, value)));
    const search = (d: Float64Array): Float64Array | undefined => {
      const slope = dot(gradient, d);
      const accept = (t: number): boolean =>
        norm2(linearize(form, combine(1, x, -t, d)).value) ** 2 <= Math.max(...recent) ** 2 - 1e-4 * t * slope;
      const length = slope > 0 ? backtrack(accept, { smallest: 1e-6 }) : 0;
      return length > 0 ? combine(1, x, -length, d) : undefined;
    };
    // A larger shift turns the Newton step into a proximal one, which exists where the Jacobian is singular.
    let next: Float64Array | undefined;
    for (const ridge of [1e-6 * Math.min(1e-3, size), Math.min(1, size)]) {
      if (!next && solver.factor(shift(scale(form.M, alongW), combine(1, alongX, ridge, alongW))))
        next = search(solver.solve(value));
    }
    next ??= search(scaled(size ** 2 / dot(gradient, gradient), gradient));
    if (!next) return { status: 'local-minimum' };
    yield test(lcp, form.toCaller((x = next)), run);
  }
}

export const semismoothNewton: Method<Lcp, Polished> = {
  summary: 'Newton steps with a line search on the Fischer–Burmeister form of the problem.',
  recurrence: String.raw`\Phi = x + w - \sqrt{x^2 + w^2},\quad x^+ = x - t\,\Phi'(x)^{-1}\Phi(x)`,
  converges: 'From any start if M is a P-matrix; otherwise near a regular solution.',
  reference:
    'T. De Luca, F. Facchinei and C. Kanzow, "A semismooth equation approach to the solution of nonlinear complementarity problems", 1996',
  parameters: polishParameters,
  patience: 30,
  iterate: (lcp, { polish }, run) => polishing(lcp, newtonSteps(withEntries(lcp), run), run, polish),
};
