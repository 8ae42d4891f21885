import type { Result } from '@orthant/core';
import { fieldsOf, listPlaces, solve, solveAsync, type Solver } from '@orthant/core/internal';
import { supportOf } from '../lcp/certificate';
import type { LcpOptions } from '../lcp/solve';
import { lcpTable } from '../lcp/table';
import { judgeProgram } from './judge';
import { checkProgram, type CheckedProgram, type SimplicialQpProblem } from './problem';
import { checkConvexity, loadProgram, type Program } from './setup';

export interface SimplicialQpResult extends Result {
  /** The coefficients of x = A y. */
  y: Float64Array;
  objective: number;
}

const solver: Solver<SimplicialQpProblem, CheckedProgram, Program, Pick<SimplicialQpResult, 'y' | 'objective'>> = {
  fields: /* @__PURE__ */ fieldsOf('simplicial-qp'),
  check: checkProgram,
  load: loadProgram,
  resume: (program, { companion }) =>
    !program.x0 && !program.y0 && companion?.length === program.A.cols
      ? { ...program, y0: companion.slice() }
      : undefined,
  verify: checkConvexity,
  methods: lcpTable,
  judge: judgeProgram,
};

/** A convex program whose optimality conditions cannot be met has no minimum: it falls without bound along A y. */
function inProgramTerms(result: SimplicialQpResult): SimplicialQpResult {
  if (result.status !== 'infeasible') return result;
  const along = result.certificate
    ? `, along x = A × certificate, which combines ${listPlaces('column', supportOf(result.certificate))} of A`
    : '';
  return {
    ...result,
    status: 'unbounded',
    message: `The objective falls without bound${along}. Check the signs of b and A.`,
  };
}

/**
 * Minimizes a convex quadratic over the cone spanned by the columns of A. It solves the complementarity problem with
 * M = AᵀQ A and q = Aᵀb, under the test of `solveLcp` and with its methods.
 */
export function solveSimplicialQp(problem: SimplicialQpProblem, options?: LcpOptions): SimplicialQpResult {
  return inProgramTerms(solve(solver, problem, options));
}

/** `solveSimplicialQp`, yielding to the event loop. */
export async function solveSimplicialQpAsync(
  problem: SimplicialQpProblem,
  options?: LcpOptions,
): Promise<SimplicialQpResult> {
  return inProgramTerms(await solveAsync(solver, problem, options));
}
