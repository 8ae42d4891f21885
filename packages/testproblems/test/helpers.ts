import { generate, problemCatalog, type TestProblem } from '@orthant/testproblems';

export const ids: string[] = Object.keys(problemCatalog);

export const largest = (x: ArrayLike<number>) =>
  Array.from(x).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
export const distance = (x: ArrayLike<number>, y: ArrayLike<number>) =>
  largest(Array.from(x, (value, i) => value - y[i]));

/** A problem at a size small enough for dense checks. */
export function small(id: string, given: Record<string, unknown> = {}): TestProblem {
  const { n, m } = (
    problemCatalog as Record<string, { parameters: Record<string, { atLeast?: number; atMost?: number }> }>
  )[id].parameters;
  return generate(id, { ...(n && n.atLeast !== n.atMost && { n: 12 }), ...(m && { m: 4 }), ...given });
}

/** The residual of x in the problem's own equation, or undefined for a kind that is checked elsewhere. */
export function residual(generated: TestProblem, x: Float64Array): number | undefined {
  const { kind, problem } = generated;
  switch (kind) {
    case 'linear':
      return distance(problem.A.apply(x), problem.b);
    case 'ave': {
      const magnitudes = problem.B?.apply(x.map(Math.abs)) ?? x.map(Math.abs);
      const term = problem.f?.(x);
      return distance(
        problem.A.apply(x).map((value, i) => value - magnitudes[i] + (term?.[i] ?? 0)),
        problem.b,
      );
    }
    case 'lcp':
    case 'sparsest-lcp':
      return largest(problem.M.apply(x).map((value, i) => Math.min(x[i], value + problem.q[i])));
    case 'simplicial-qp': {
      const y = generated.vectors!.y;
      const w = problem.A.applyTransposed(problem.Q.apply(x).map((value, i) => value + problem.b[i]));
      return distance(problem.A.apply(y), x) + largest(w.map((value, i) => Math.min(value, y[i])));
    }
    case 'nonlinear':
    case 'least-squares':
      return largest(problem.f(x));
    case 'minimize':
      if (problem.equalities) return Math.abs(problem.f(x) - generated.minimum!) + largest(problem.equalities(x));
      return Math.abs(problem.f(x) - generated.minimum!) + largest(problem.gradient(x));
  }
}

/** Projected Gauss-Seidel. */
export function relax({ M, q }: TestProblem<'lcp'>['problem'], sweeps: number) {
  const rows = M.toArray();
  const x = new Float64Array(q.length);
  for (let k = 0; k < sweeps; k++) {
    rows.forEach((row, i) => (x[i] = Math.max(0, x[i] - row.reduce((w, entry, j) => w + entry * x[j], q[i]) / row[i])));
  }
  return x;
}
