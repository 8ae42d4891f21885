// The shifts, starts and thresholds of the methods suit entries of like size, so `auto` gives them such an equation.
import { resumed, type Ending, type Run, type Steps, type Work } from '@orthant/core/internal';
import { toJacobian } from '@orthant/derivatives/internal';
import { identity, scale } from '@orthant/linalg';
import {
  balancingTogether,
  hasRows,
  isBadlyScaled,
  nearestPowerOfTwo,
  readEntries,
  RowView,
  scaleOperator,
  sumOfSizes,
  times,
  type Operator,
  type Scaling,
} from '@orthant/linalg/internal';
import { Residual } from '../residual';
import { loadEquation, withEntries, type Equation } from '../setup';

/** f and its Jacobian in the other units. */
function scaledTerm({ f, jacobian, b }: Equation, { row, col }: Scaling): Pick<Equation, 'f' | 'jacobian'> {
  const n = b.length;
  const slope = jacobian && toJacobian(jacobian, 'jacobian', n, n);
  return {
    f: f && ((y, out = new Float64Array(n)) => times(f(times(y, col), out), row, out)),
    jacobian: slope && ((y) => scale(slope(times(y, col)), row, col)),
  };
}

/** The equation with its rows and columns equilibrated. The factors are powers of two, so it is exactly the same one. */
function* balanced(
  given: Equation,
  run: Run,
  A: Operator = given.A,
  B: Operator | undefined = given.B,
): Work<Equation> {
  const matrices = [A instanceof RowView ? A.sorted() : A, B ?? identity(A.rows)];
  const found = yield* balancingTogether(matrices, run);
  // The one free factor brings a typical entry of b near 1, and so x too, as differences of f like it.
  const sides = times(given.b, found.row)
    .map(Math.abs)
    .filter((size) => size > 0)
    .sort();
  const size = nearestPowerOfTwo(sides.at(sides.length >> 1) ?? 1);
  // Both parts of a complex number need the same unit.
  const mask = given.complex ? ~1 : ~0;
  const row = found.row.map((_, i) => found.row[i & mask] / size);
  const col = found.col.map((_, j) => found.col[j & mask] * size);
  const [newA, newB] = matrices.map((M) => scaleOperator(M, { row, col }));
  const x0 = given.x0.map((entry, j) => entry / col[j]);
  const checked = {
    A: newA,
    B: newB,
    b: times(given.b, row),
    x0,
    complex: given.complex,
    ...scaledTerm(given, { row, col }),
  };
  return { ...loadEquation(checked), restates: { given, row, col } };
}

/** An equation with entries, equilibrated if it needs that. */
export function* inGoodUnits(equation: Equation, run: Run): Generator<Equation | undefined, void, void> {
  const { A, B } = withEntries(equation);
  const sizes = B ? sumOfSizes([A, B]) : undefined;
  yield isBadlyScaled(sizes ?? A) ? yield* balanced(equation, run) : equation;
}

/** An equation with an operator, equilibrated. Operators with few columns are read, so that they can be factored. */
export function* balancedOperators(equation: Equation, run: Run): Generator<Equation | undefined, void, void> {
  function* read(M: Operator): Work<Operator> {
    return hasRows(M) ? M : ((yield* readEntries(M, run)) ?? M);
  }
  yield yield* balanced(equation, run, yield* read(equation.A), equation.B && (yield* read(equation.B)));
}

/** The equation started at the best point so far, which the run holds in the caller's units. */
export function atBest(equation: Equation, run: Run): Equation {
  const col = equation.restates?.col;
  return resumed(equation, run, (_, { x }) => ({ ...equation, x0: x.map((entry, j) => entry / (col?.[j] ?? 1)) }));
}

/** An ending of a restated equation, with its certificate for the given rows. */
export function givenEnding({ restates }: Equation, ending: Ending): Ending {
  return restates && ending.certificate ? { ...ending, certificate: times(ending.certificate, restates.row) } : ending;
}

/** The steps on a restated equation, as points of the given one. */
export function* inGivenUnits(equation: Equation, steps: Steps, run: Run): Steps {
  const { restates } = equation;
  if (!restates) return yield* steps;
  const residual = new Residual(restates.given, run);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value && givenEnding(equation, step.value);
    const point = step.value;
    yield (
      point && {
        ...residual.test(times(point.x, restates.col)),
        progress: point.progress ?? point.residual,
        exact: point.exact,
      }
    );
  }
}
