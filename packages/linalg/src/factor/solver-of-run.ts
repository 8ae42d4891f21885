import type { Monitor } from '@orthant/core/internal';
import { AnalysisCache } from '../sparse/analysis';
import { LastingSolver } from './lasting-solver';
import { LinearSolver, type LinearSolverOptions } from './linear-solver';

/** A solve that asks for more solvers than this is searching, and its later factors will not be wanted again. */
const MOST_KEPT = 4;

/** The solvers of a workspace. Like solves ask for theirs in the same order, so each meets its own factors again. */
class Pool {
  turn: number = 0;
  lent: number = 0;
  readonly solvers: { readonly purpose: string; readonly solver: LastingSolver }[] = [];
}

/** A solver whose work counts for a run, and whose sparse analyses live in that run's structure. */
export function linearSolver(run: Monitor | undefined, options: LinearSolverOptions = {}): LinearSolver {
  const analyses = run?.structure.keep(AnalysisCache, () => new AnalysisCache());
  if (!run?.structure.isLasting || options.signs) return new LinearSolver(run, options, analyses);
  const pool = run.structure.keep(Pool, () => new Pool());
  if (pool.turn !== run.structure.turn) pool.lent = 0;
  pool.turn = run.structure.turn;
  if (pool.lent === MOST_KEPT) return new LinearSolver(run, options, analyses);
  const purpose = JSON.stringify(options);
  if (pool.solvers[pool.lent]?.purpose !== purpose)
    pool.solvers[pool.lent] = { purpose, solver: new LastingSolver(run, options, analyses) };
  return pool.solvers[pool.lent++].solver.workFor(run);
}
