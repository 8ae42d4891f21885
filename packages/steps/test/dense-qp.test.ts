import { seededRandom } from '@orthant/core/internal';
import { expect, test } from 'vitest';
import { denseQpWork, solveDenseQp, type DenseQp, type DenseQpResult } from '../src/internal';

const of = (...values: number[]) => Float64Array.from(values);
const fill = (length: number, entry: (i: number) => number) => Float64Array.from({ length }, (_, i) => entry(i));
const CASES = 300;

/** Whole numbers make many rows dependent, and many pass through the planted answer with no multiplier. */
function planted(seed: number, { spread = 0, curvature = 1 } = {}) {
  const draw = seededRandom(seed + 1);
  for (let k = 0; k < 3; k++) draw();
  const whole = (size: number) => Math.floor((2 * size + 1) * draw()) - size;
  const unit = () => 10 ** (spread * (2 * draw() - 1));
  const n = 1 + Math.floor(12 * draw());
  const [equalities, inequalities] = [n, 4 * n].map((most) => Math.floor(most * draw()));
  const root = fill(n * n, () => whole(3));
  const P = fill(n * n, (p) => {
    const [i, j] = [Math.floor(p / n), p % n];
    return curvature * fill(n, (k) => root[k * n + i] * root[k * n + j]).reduce((a, b) => a + b, i === j ? 0.125 : 0);
  });
  const x = fill(n, () => whole(1));
  const times = (M: Float64Array, i: number) => x.reduce((total, value, j) => total + value * M[i * n + j], 0);
  const [A, G] = [equalities, inequalities].map((rows) => fill(rows * n, () => (draw() < 0.5 ? 0 : whole(2))));
  if (equalities > 2) for (let j = 0; j < n; j++) A[2 * n + j] = A[j] - 3 * A[n + j];
  const room = () => (draw() < 0.6 ? 0 : draw() < 0.5 ? 1 : Infinity);
  const b = fill(equalities, (i) => times(A, i));
  const h = fill(inequalities, (i) => times(G, i) + Math.min(2, room()));
  const bounds = { lower: x.map((value) => value - room()), upper: x.map((value) => value + room()) };
  const c = fill(n, (j) => -times(P, j) + (bounds.lower[j] === x[j] ? whole(1) + 1 : 0));
  b.forEach((_, i) => ((y) => c.forEach((_, j) => (c[j] -= y * A[i * n + j])))(whole(2)));
  h.forEach((side, i) =>
    ((z) => c.forEach((_, j) => (c[j] -= z * G[i * n + j])))(side === times(G, i) ? whole(1) + 1 : 0),
  );

  const col = fill(n, unit);
  const [rowA, rowG] = [equalities, inequalities].map((rows) => fill(rows, unit));
  const cost = unit();
  const scaled = (M: Float64Array, row: Float64Array) =>
    M.map((entry, p) => entry * row[Math.floor(p / n)] * col[p % n]);
  const qp = {
    P: scaled(P, col).map((entry) => cost * entry),
    c: c.map((entry, j) => cost * entry * col[j]),
    A: scaled(A, rowA),
    b: b.map((side, i) => side * rowA[i]),
    G: scaled(G, rowG),
    h: h.map((side, i) => side * rowG[i]),
    bounds: { lower: bounds.lower.map((l, j) => l / col[j]), upper: bounds.upper.map((u, j) => u / col[j]) },
  };
  return { qp, x, col, cost };
}

/** Aᵀy + Gᵀz + boundMultipliers. */
function force({ c, A, G }: DenseQp, { y, z, boundMultipliers }: DenseQpResult) {
  const column = (M: Float64Array | undefined, v: Float64Array, j: number) =>
    v.reduce((total, entry, i) => total + entry * M![i * c.length + j], 0);
  return boundMultipliers.map((entry, j) => entry + column(A, y, j) + column(G, z, j));
}

test("the example of Goldfarb and Idnani's paper", () => {
  const { status, x, z } = solveDenseQp({
    P: of(4, -2, -2, 4),
    c: of(6, 0),
    G: of(-1, -1),
    h: of(-2),
    bounds: { lower: of(0, 0), upper: of(Infinity, Infinity) },
  });
  expect(status).toBe('solved');
  [0.5, 1.5, 5].forEach((value, k) => expect([...x, ...z][k]).toBeCloseTo(value, 13));
});

test.each([
  ['as they are', {}, 1e-10],
  ['in other units', { spread: 8 }, 1e-10],
  ['with a distant free minimum', { curvature: 2 ** -20 }, 1e-5],
])('degenerate programs are solved %s', (_, shape, tolerance) => {
  const failed = [];
  for (let seed = 0; seed < CASES; seed++) {
    const { qp, x, col, cost } = planted(seed, shape);
    const result = solveDenseQp(qp);
    const gradient = force(qp, result).map((entry, i) =>
      result.x.reduce((total, value, j) => total + qp.P[i * x.length + j] * value, entry + qp.c[i]),
    );
    const miss = Math.max(...x.map((value, j) => Math.abs(result.x[j] * col[j] - value)));
    const slope = Math.max(...gradient.map((entry, j) => Math.abs(entry / cost / col[j])));
    if (!(result.status === 'solved' && miss < tolerance && slope < 1e-9 && result.z.every((entry) => entry >= 0)))
      failed.push([seed, result.status, miss, slope].join());
  }
  expect(failed).toEqual([]);
});

test('a conflict gives a Farkas vector, in any units', () => {
  const failed = [];
  for (let seed = 0; seed < CASES; seed++) {
    const { qp: feasible, col } = planted(seed, { spread: 6 });
    if (feasible.h.length === 0) continue;
    const { G, h } = feasible;
    const opposite = G.slice(0, col.length).map((entry) => -entry);
    const size = Math.max(...opposite.map((entry, j) => Math.abs(entry / col[j]))) || 1;
    const qp = { ...feasible, G: of(...G, ...opposite), h: of(...h, -h[0] - size / 100) };
    const result = solveDenseQp(qp);
    const { y, z, boundMultipliers } = result;
    const sides = [
      ...y.map((entry, i) => entry * qp.b[i]),
      ...z.map((entry, i) => entry * qp.h[i]),
      ...boundMultipliers.map((entry, j) => entry && entry * qp.bounds[entry > 0 ? 'upper' : 'lower'][j]),
    ].reduce((a, b) => a + b);
    const error = Math.max(...force(qp, result).map((entry, j) => Math.abs(entry / col[j])));
    if (!(result.status === 'infeasible' && error < -1e-8 * sides && z.every((entry) => entry >= 0)))
      failed.push([seed, result.status, error, sides].join());
  }
  expect(failed).toEqual([]);
});

test('dependent equalities that disagree are a conflict, and a singular P is reported', () => {
  const { status, y } = solveDenseQp({ P: of(1, 0, 0, 1), c: of(0, 0), A: of(1, 1, 2, 2), b: of(1, 3) });
  expect([status, Math.round(y[0] / y[1]), y[1]]).toEqual(['infeasible', -2, -1]);
  expect(solveDenseQp({ P: of(1, 1, 1, 1), c: of(1, 0) }).status).toBe('not-definite');
});

test('the work pauses before each step', () => {
  const { qp } = planted(3);
  const { steps } = solveDenseQp(qp);
  expect(steps).toBeGreaterThan(0);
  expect([...denseQpWork(qp)].length).toBeGreaterThan(steps);
});
