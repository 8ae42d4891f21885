import type { Iterate, Run } from '@orthant/core/internal';
import { norm2 } from '@orthant/linalg';
import { axpy } from '@orthant/linalg/internal';
import type { Equation } from './setup';

/** √(|x|² + ε²), entry by entry. A complex modulus goes to the real slot. */
export function magnitude(
  { complex }: Equation,
  x: Float64Array,
  out: Float64Array,
  epsilon: number = 0,
): Float64Array {
  if (complex) for (let i = 0; i < x.length; i += 2) [out[i], out[i + 1]] = [Math.hypot(x[i], x[i + 1], epsilon), 0];
  else if (epsilon > 0) for (let i = 0; i < x.length; i++) out[i] = Math.hypot(x[i], epsilon);
  else for (let i = 0; i < x.length; i++) out[i] = Math.abs(x[i]);
  return out;
}

/** F(x) = A x − B|x| + f(x) − b, with its storage. */
export class Residual {
  readonly F: Float64Array;
  /** f(x) at the last point. */
  readonly term?: Float64Array;
  private readonly magnitude: Float64Array;
  private readonly product?: Float64Array;

  constructor(
    private readonly equation: Equation,
    private readonly run: Run,
  ) {
    const n = equation.b.length;
    this.F = new Float64Array(n);
    this.magnitude = new Float64Array(n);
    if (equation.f) this.term = new Float64Array(n);
    if (equation.B) this.product = new Float64Array(n);
  }

  /** B y, in storage that the next call reuses. */
  timesB(y: Float64Array): Float64Array {
    return this.product ? (this.equation.B as Equation['A']).apply(y, this.product) : y;
  }

  /** Evaluates F, with |x| smoothed by ε if that is given. */
  at(x: Float64Array, epsilon: number = 0): Float64Array {
    const { equation, F } = this;
    const { A, b, f } = equation;
    if (!f) this.run.countEvaluation();
    A.apply(x, F);
    // A plain |x| needs no vector of its own, whose pages a large solve would pay for.
    if (equation.B || equation.complex || epsilon > 0) {
      const By = this.timesB(magnitude(equation, x, this.magnitude, epsilon));
      for (let i = 0; i < F.length; i++) F[i] = F[i] - By[i] - b[i];
    } else for (let i = 0; i < F.length; i++) F[i] = F[i] - Math.abs(x[i]) - b[i];
    return f ? axpy(1, f(x, this.term), F) : F;
  }

  /** Evaluates F, and gives the point with its test ‖F‖₂ / ‖b‖₂. */
  test(x: Float64Array): Iterate {
    return { x, residual: norm2(this.at(x)) / this.equation.size };
  }
}
