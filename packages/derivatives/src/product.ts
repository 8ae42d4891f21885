import { clampEntry, type Bounds, type Evaluator } from '@orthant/core/internal';
import { norm2 } from '@orthant/linalg';
import { allFinite, combine, type Operator } from '@orthant/linalg/internal';

/** √ε, which balances the truncation of a forward difference against its rounding. */
const STEP = 2 ** -26;

/**
 * Moves `ahead` into the bounds. If that shortens the step from x, it returns a point that makes up the rest on the
 * other side of x, so that the two still differ by the whole step.
 */
function splitStep(x: Float64Array, ahead: Float64Array, bounds: Bounds): Float64Array | undefined {
  let behind: Float64Array | undefined;
  for (let j = 0; j < x.length; j++) {
    const inside = clampEntry(ahead[j], j, bounds);
    if (inside !== ahead[j]) (behind ??= x.slice())[j] = clampEntry(x[j] - (ahead[j] - inside), j, bounds);
    ahead[j] = inside;
  }
  return behind;
}

/** The Jacobian at x as an operator: one evaluation per product, and more only at a bound or the edge of the domain. */
export function differenceOperator(f: Evaluator, x: Float64Array, fx: Float64Array, bounds?: Bounds): Operator {
  const point = new Float64Array(x.length);
  return {
    rows: fx.length,
    cols: x.length,
    apply(v, out) {
      const length = norm2(v);
      if (length === 0) return out.fill(0);
      // The step is relative to the entries of x that v moves (P. N. Brown and Y. Saad, 1990).
      let size = 0;
      for (let j = 0; j < x.length; j++) size += Math.max(Math.abs(x[j]), 1) * Math.abs(v[j] / length);
      for (const factor of [1, -1, 1e-4, -1e-4]) {
        const h = (factor * STEP * size) / length;
        combine(1, x, h, v, point);
        const behind = bounds && splitStep(x, point, bounds);
        const base = behind ? f(behind) : fx;
        f(point, out);
        for (let i = 0; i < out.length; i++) out[i] = (out[i] - base[i]) / h;
        if (allFinite(out)) break;
      }
      return out;
    },
  };
}
