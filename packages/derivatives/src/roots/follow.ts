import { clamp, type Ending, type Run, type Steps, type Work } from '@orthant/core/internal';
import { norm2, normInf, type Matrix } from '@orthant/linalg';
import type { Sample } from './fading';
import type { Equations, RootTest } from './test';

/** A root finder at work. It yields its start and then each new point; `undefined` lets the driver check the clock. */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- a method may simply run out
export type Samples = Generator<Sample | undefined, Ending | void, void>;

/** An unknown that has fallen to this share of its greatest size, and still falls, may be on its way to zero. */
const VANISHED = 1e-4;
/** After a failure, zeros are tried again, and so is a test without a Jacobian, once F has fallen by this factor. */
const RETRY = 0.1;

/** No iteration reaches an unknown of exactly zero, and beside zero no correction is negligible. So zeros are tried. */
class Zeros {
  private readonly greatest: Float64Array;
  private readonly last: Float64Array;
  private triedAt: number = Infinity;

  constructor(private readonly equations: Equations) {
    this.greatest = equations.start.x.map(Math.abs);
    this.last = this.greatest.slice();
  }

  /** The point with its vanishing unknowns at zero, if F is no larger there. */
  near({ x, F }: Sample): Sample | undefined {
    const { greatest, last, equations } = this;
    let snapped: Float64Array | undefined;
    for (let j = 0; j < x.length; j++) {
      const size = Math.abs(x[j]);
      greatest[j] = Math.max(greatest[j], size);
      if (size > 0 && size <= VANISHED * greatest[j] && size < 0.99 * last[j]) (snapped ??= x.slice())[j] = 0;
      last[j] = size;
    }
    const norm = norm2(F);
    if (!snapped || !(norm <= Math.min(RETRY * this.triedAt, VANISHED * norm2(equations.start.F)))) return undefined;
    this.triedAt = norm;
    const image = equations.f(clamp(snapped, equations.bounds));
    return norm2(image) <= 2 * norm ? { x: snapped, F: image } : undefined;
  }
}

/**
 * Passes on the points of a method, and sends to the judge those that the test finds to be roots. `lastJacobian` gives
 * the latest one that was formed, which shows for nothing that most points are not worth the test.
 */
export function* followRoots(points: Samples, test: RootTest, lastJacobian: () => Matrix | undefined, run: Run): Steps {
  const { equations } = test;
  const { toleranceGiven, publishedTest } = run.settings;
  const zeros = new Zeros(equations);
  let refusedAt = Infinity;
  function* isRoot(point: Sample, residual: number): Work<boolean> {
    const isSmall = residual <= run.tolerance;
    if (residual === 0 && normInf(equations.start.F) === 0) return true;
    if (!(isSmall || (!toleranceGiven && residual < Infinity))) return false;
    const J = test.isMatrixFree ? undefined : lastJacobian();
    if (!(J ? test.mayBeRoot(point, J) : isSmall && residual <= RETRY * refusedAt)) return false;
    refusedAt = residual;
    const { isRoot, left } = yield* test.examine(point);
    return isRoot && left <= run.tolerance;
  }
  for (let step = points.next(); ; step = points.next()) {
    if (step.done) return step.value;
    const point = step.value;
    const residual = point ? equations.residualOf(point.F) : NaN;
    if (!point || publishedTest) {
      yield point && { x: point.x, residual };
      continue;
    }
    const exact = yield* isRoot(point, residual);
    const snapped = exact ? undefined : zeros.near(point);
    if (snapped && (yield* isRoot(snapped, equations.residualOf(snapped.F)))) {
      yield { x: snapped.x, residual: equations.residualOf(snapped.F), exact: true };
    } else yield { x: point.x, residual, exact, provisional: !exact };
  }
}
