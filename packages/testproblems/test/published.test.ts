import { norm2, toSparse } from '@orthant/linalg';
import { generate } from '@orthant/testproblems';
import { papers, prepareCell, type Cell } from '@orthant/testproblems/published';
import { expect, test } from 'vitest';

const all = Object.values(papers);
const cells = all.flatMap((paper) => paper.cells);

test('there are twenty papers, and each difference has its reason', () => {
  expect([all.length, cells.length]).toEqual([20, 1084]);
  for (const { cells, reasons } of all) {
    const used = cells.flatMap((cell) => [cell.reason ?? [], cell.readings, Object.keys(cell.variants ?? {})].flat());
    expect(new Set(used)).toEqual(new Set(Object.keys(reasons)));
  }
  for (const cell of cells) expect(cell.independent[cell.measure]).toBeDefined();
});

test('the problem of every cell generates', () => {
  const dense = /^(random-gram|random-psd-sparse|centering-z-matrix)$/;
  for (const { problem } of new Map(cells.map((cell) => [JSON.stringify(cell.problem), cell])).values()) {
    // The largest dense problems take seconds and hundreds of megabytes, so they are built smaller.
    const spec =
      dense.test(problem.id) && Number(problem.n) > 1000
        ? { ...problem, n: 100, ...('rank' in problem && { rank: 50 }) }
        : problem;
    const { id, parameters } = generate(spec);
    expect({ id, ...parameters }).toMatchObject(spec);
  }
});

/** Newton splitting with M the diagonal or the lower triangle of A, written out here to check the generators. */
function sweepCount(cell: Cell) {
  const prepared = prepareCell(cell);
  if (prepared.kind !== 'ave') throw new Error(`${cell.problem.id} is not an absolute value equation.`);
  const { A, B, b, x0, f } = prepared.problem;
  const { tolerance, omega = 0, damping = 0 } = prepared.options as Record<string, number>;
  const { rowStart, col, value } = toSparse(A);
  const x = x0.slice();
  let y = f ? x0.slice() : new Float64Array(x.length);
  for (let k = 0; k < 100; k++) {
    const magnitudes = B?.apply(x.map(Math.abs)) ?? x.map(Math.abs);
    const r = A.apply(x).map((product, i) => product - magnitudes[i] - b[i]);
    const term = f?.(x);
    const size = norm2(r.map((entry, i) => entry + (term?.[i] ?? 0))) / norm2(b);
    if (size <= tolerance) return { iterations: k, residual: size };
    const step = r.map((entry, i) => entry + y[i]);
    for (let i = 0; i < x.length; i++) {
      let p = rowStart[i];
      for (; col[p] < i; p++) if (cell.options.splitting !== 'jacobi') step[i] -= value[p] * step[col[p]];
      x[i] -= step[i] /= value[p] + omega;
    }
    if (f) y = f(x).map((entry, i) => (entry + damping * y[i]) / (1 + damping));
  }
  return { iterations: Infinity, residual: NaN };
}

test('plain sweeps on the generated problems give the independent counts and residuals', () => {
  const chosen = cells.filter(
    ({ method, options }) =>
      (method === 'newton-splitting' && /jacobi|seidel/.test(String(options.splitting)) && !options.shiftMatrix) ||
      (method === 'aor' && options.omega === 1 && options.r === 1),
  );
  expect(chosen.length).toBeGreaterThanOrEqual(20);
  for (const cell of chosen) {
    const { iterations, residual } = sweepCount(cell);
    expect(iterations).toBe(cell.independent.iterations);
    expect(residual / cell.independent.residual!).toBeCloseTo(1, 3);
  }
});

test('prepareCell looks up named matrices, and makes an absolute tolerance relative', () => {
  const { G } = prepareCell(cells.find((cell) => cell.options.G)!).options;
  const first = toSparse(G as never);
  expect([first.get(0, 0), first.get(0, 1), first.get(0, 10)]).toEqual([4, 0, -1]);
  const { shiftMatrix } = prepareCell(cells.find((cell) => cell.options.shiftMatrix)!).options;
  expect(toSparse(shiftMatrix as never).get(1, 0)).toBeCloseTo(-1.8, 12);
  const { kind, problem, options } = prepareCell(cells.find((cell) => cell.absoluteTolerance)!);
  expect(kind === 'ave' && Number(options.tolerance) * norm2(problem.b)).toBeCloseTo(1e-8, 20);
});
