import { flip, gramRows, image, inner, list, rowsOf, uniform, type Rows } from '../../../tooling/test/arithmetic';

export type Outcome = 'converged' | 'infeasible' | 'unbounded';
export interface Plain {
  P?: Rows;
  c: number[];
  A: Rows;
  b: number[];
  G: Rows;
  h: number[];
  cones: number[];
}

/**
 * A small program whose outcome is planted. It may be degenerate, have dependent equalities or no interior. With
 * `decades`, its rows, columns and cost are scaled by random powers of ten up to that.
 */
export function planted(seed: number, outcome: Outcome, decades = 0) {
  const next = uniform(seed);
  const pick = (count: number) => Math.floor(Math.abs(next()) * 1e6) % count;
  const n = 2 + pick(14);
  const linear = pick(2) === 0;
  const cones = list(1 + pick(12), () => (linear ? 1 : [1, 1, 2, 3, 4, 9][pick(6)]));
  const p = pick(2) * pick(n - 1);
  const density = 1 + pick(3);
  // Complementary pairs of slack and multiplier.
  const pairs = cones.map((size) => {
    const v = list(size - 1, next);
    const [r, zero, kind] = [Math.hypot(...v), list(size, () => 0), pick(7)];
    if (kind === 0) return [zero, zero];
    if (kind < 3) return [[r + 1, ...v], zero];
    if (kind < 5 || size === 1) return [zero, [r + 1, ...v]];
    return [
      [r, ...v],
      [r, ...v.map((entry) => -entry)],
    ];
  });
  if (outcome === 'infeasible') pairs[0] = [0, 1].map((head) => list(cones[0], (i) => (i ? 0 : head)));
  const s = [...list(p, () => 0), ...pairs.flatMap((pair) => pair[0])];
  const w = [...list(p, next), ...pairs.flatMap((pair) => pair[1])];
  const x = list(n, next);
  const M = rowsOf(s.length, n, () => (pick(density) === 0 ? next() : 0));
  if (p > 2 && pick(2) === 0) M[0] = M[1].map((entry, j) => entry - 2 * M[2][j]);
  let P = pick(2) === 0 ? gramRows(n, 1 + pick(n), 0, next) : rowsOf(n, n, () => 0);

  // Mᵀw = 0 makes w a certificate, and M ray = −s makes (1, ray) a direction of recession.
  if (outcome === 'infeasible') M[p] = image(flip(M), w).map((total, j) => M[p][j] - total);
  const ray = list(n, (j) => (j === 0 ? 1 : next()));
  if (outcome === 'unbounded') {
    M.forEach((row, i) => (row[0] = -s[i] - inner(row.slice(1), ray.slice(1))));
    const R = rowsOf(pick(2) * pick(n), n, next).map((row) => [-inner(row.slice(1), ray.slice(1)), ...row.slice(1)]);
    P = rowsOf(n, n, (i, j) => R.reduce((total, row) => total + row[i] * row[j], 0));
  }
  const d = image(M, x).map((value, i) => value + s[i]);
  const Px = image(P, x);
  let c = image(flip(M), w).map((value, j) => -value - Px[j]);
  const objective = inner(x, Px) / 2 + inner(c, x);
  if (outcome !== 'converged') c = list(n, next);
  if (outcome === 'infeasible') d[p] -= 10 ** -pick(3);
  if (outcome === 'unbounded') c[0] -= inner(c, ray) + 10 ** -pick(3);

  const factor = () => 10 ** (decades * next());
  const [col, cost] = [list(n, factor), factor() ** 2];
  const row = [...list(p, factor), ...cones.flatMap((size) => Array<number>(size).fill(factor()))];
  const rows = M.map((line, i) => line.map((entry, j) => row[i] * entry * col[j]));
  const sides = d.map((value, i) => value * row[i]);
  const problem: Plain = {
    P: P.map((line, i) => line.map((entry, j) => cost * entry * (col[i] * col[j]))),
    c: c.map((value, j) => cost * value * col[j]),
    A: rows.slice(0, p),
    b: sides.slice(0, p),
    G: rows.slice(p),
    h: sides.slice(p),
    cones,
  };
  return { problem, objective: cost * objective, cost };
}
