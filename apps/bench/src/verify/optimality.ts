import type { Matrix } from '@orthant/linalg';
import type { TestKind, TestProblem } from '@orthant/testproblems';
import {
  boundAt,
  coneViolation,
  eachEntry,
  inner,
  largest,
  naturalResidual,
  plus,
  product,
  transposedProduct,
  type Box,
  type Vector,
} from './arithmetic';

export type ProblemOf<Kind extends TestKind> = TestProblem<Kind>['problem'];
type Vectors<Name extends string> = Readonly<Record<Name, Vector>>;

export function complementarityError(problem: ProblemOf<'lcp'> & Box, { x }: Vectors<'x'>): number {
  const { M, q } = problem;
  return largest(naturalResidual(x, plus(product(M, x), q), problem, 0)) / Math.max(1, largest(q));
}

export function simplicialError({ Q, b, A }: ProblemOf<'simplicial-qp'>, { x, y }: Vectors<'x' | 'y'>): number {
  const w = transposedProduct(A, plus(product(Q, x), b));
  return Math.max(
    largest(plus(x, product(A, y), -1)) / Math.max(1, largest(x)),
    largest(naturalResidual(y, w, {}, 0)) / Math.max(1, largest(transposedProduct(A, b))),
  );
}

export function weightedError(problem: ProblemOf<'weighted-lcp'>, { x, y, s }: Vectors<'x' | 'y' | 's'>): number {
  const { A, b, c, weights } = problem;
  return Math.max(
    largest(plus(product(A, x), b, -1)) / Math.max(1, largest(b)),
    largest(plus(plus(transposedProduct(A, y), c), s, -1)) / Math.max(1, largest(c, s)),
    largest(x.map((value, i) => value * s[i] - weights[i])) / Math.max(1, largest(weights) || largest(b) * largest(c)),
    largest(x.map((value, i) => Math.min(0, value, s[i]))),
  );
}

/** Budgets are spent, priced goods sell out, and no buyer could get more utility for the money. */
export function marketError(
  { budgets, utilities, supplies }: ProblemOf<'fisher-market'>,
  { prices, allocation }: { prices: Vector; allocation: Matrix | number[][] },
): number {
  const [spent, gained, bestRate] = [0, 1, 2].map(() => new Float64Array(budgets.length));
  const sold = new Float64Array(prices.length);
  let negative = largest(prices.map((price) => Math.min(0, price)));
  eachEntry(utilities, (i, j, utility) => {
    const units = Array.isArray(allocation) ? allocation[i][j] : allocation.get(i, j);
    negative = Math.max(negative, -units);
    sold[j] += units;
    spent[i] += units * prices[j];
    gained[i] += units * utility;
    if (utility > 0) bestRate[i] = Math.max(bestRate[i], utility / prices[j]);
  });
  const excess = sold.map((units, j) => units / (supplies?.[j] ?? 1) - 1);
  return largest(
    Float64Array.of(negative),
    excess.map((share, j) => (prices[j] > 0 ? share : Math.max(0, share))),
    budgets.map((budget, i) => budget && spent[i] / budget - 1),
    budgets.map((budget, i) => budget && gained[i] / (bestRate[i] * budget) - 1),
  );
}

/** The projected gradient, against its size at the start. */
export function stationarityError(gradient: (x: Vector) => Vector, start: Box & Vectors<'x0'>, x: Vector): number {
  const initial = largest(gradient(start.x0.slice()));
  return largest(naturalResidual(x, gradient(x.slice()), start, -Infinity)) / Math.max(1, initial);
}

/** A program from a file may leave out all but c. */
type Program = Partial<Omit<ProblemOf<'socp'>, 'lower'>> & Vectors<'c'> & Box & { readonly sense?: string };

export function coneProgramError(
  problem: Program,
  answer: Vectors<'x' | 'y' | 'z'> & Partial<Vectors<'boundMultipliers'>>,
): number {
  const { P, c, A, b, G, h = new Float64Array(0), lower, upper } = problem;
  const { x, y, z, boundMultipliers = x.map(() => 0) } = answer;
  const cones = problem.cones ?? h.map(() => 1);
  const Px = P?.rows ? product(P, x) : undefined;
  const [Gz, s = h] = G?.rows ? [transposedProduct(G, z), plus(h, product(G, x), -1)] : [];
  const [Ay, missed] = A?.rows ? [transposedProduct(A, y), plus(product(A, x), b, -1)] : [];
  const objective = inner(c, x) + (Px ? inner(x, Px) / 2 : 0);
  const gradient = plus(plus(plus(boundMultipliers, Ay), Gz), plus(c, Px), problem.sense === 'max' ? -1 : 1);
  const outside = naturalResidual(
    x,
    x.map(() => 0),
    problem,
    -Infinity,
  );
  // A multiplier on a side that has no bound counts as if that bound were one unit away.
  const boundGap = boundMultipliers.reduce((total, multiplier, j) => {
    const room = (boundAt(multiplier > 0 ? upper : lower, j) ?? Infinity) - x[j];
    return total + Math.abs(multiplier * (Math.abs(room) === Infinity ? 1 : room));
  }, 0);
  const finite = (v: Vector): Vector => v.map((value) => (value === Infinity ? 0 : value));
  return Math.max(
    Math.max(largest(missed, outside), coneViolation(s, cones)) / Math.max(1, largest(b, finite(h), x)),
    Math.max(largest(gradient), coneViolation(z, cones)) / Math.max(1, largest(c, Px, Ay, Gz)),
    (Math.abs(inner(finite(s), z)) + boundGap) / Math.max(1, Math.abs(objective)),
  );
}

export function coneInequalityError(problem: ProblemOf<'cone-vi'>, answer: Vectors<'x' | 'multipliers'>): number {
  const { x, multipliers } = answer;
  const slack = problem.g(x.slice(), x.slice()).map((value) => -value);
  const force = transposedProduct(problem.gJacobian(x.slice()), multipliers);
  const stationarity = largest(naturalResidual(x, plus(force, problem.f(x.slice())), problem, -Infinity));
  return Math.max(
    stationarity / Math.max(1, largest(force)),
    coneViolation(slack, problem.cones),
    coneViolation(multipliers, problem.cones),
    Math.abs(inner(slack, multipliers)) / Math.max(1, largest(slack, multipliers)),
  );
}
