import type { PaperRecord } from '../blocks';

export const wang2024: PaperRecord = {
  matches:
    'None of the nine counts agrees. They are of a plausible size, but the data needed to repeat them are not given.',
  corrections: [
    'The stopping test ignores the constraints, and can accept an infeasible start. Orthant tests the full KKT residual by default.',
    'The printed Newton matrix is right only for Example 5.2; for the other two it disagrees with finite differences.',
    'Zero solves all three examples, so they cannot show that a method finds a solution in general.',
    'For cones larger than a scalar, g must be convex with respect to the cone. Convex components are not enough.',
  ],
  omitted: 'The sizes 1200 and 2000 were not run.',
  reasons: { 'guessed-data': 'The paper gives no matrices or starts, so the data are substitutes.' },
  shared: {
    method: 'augmented-lagrangian',
    problem: { seed: 12345 },
    options: { alpha: 0.5, growth: 1, stoppingRule: 'stationarity' },
    independent: { converged: true },
    reason: 'guessed-data',
  },
  blocks: [
    {
      shared: { table: '5.1', problem: { id: 'cone-sum' }, options: { tolerance: 0.01, innerTolerance: 1e-6 } },
      columns:
        'problem.n problem.cones printed.iterations printed.residual independent.iterations independent.innerIterations independent.residual independent.details.feasibility independent.details.error',
      rows: [
        [200, [100, 100], 19, 0.009864113, 40, 62, 0.00918239, 6.92957e-8, 0.0452596],
        [400, [200, 200], 20, 0.006802632, 24, 48, 0.00988323, 1.70219e-4, 0.0265461],
        [800, [400, 400], 20, 0.009987015, 22, 42, 0.00828781, 0.00180841, 0.0125225],
      ],
    },
    {
      shared: { table: '5.2', problem: { id: 'cone-jordan' }, options: { tolerance: 1e-6, innerTolerance: 1e-9 } },
      columns:
        'problem.n problem.cones printed.iterations printed.residual independent.iterations independent.innerIterations independent.residual independent.details.feasibility independent.details.error',
      rows: [
        [200, [100, 100], 21, 9.680187e-7, 18, 37, 8.60858e-7, 6.23788e-14, 2.81122e-7],
        [400, [200, 200], 24, 6.663238e-7, 16, 35, 5.6631e-7, 1.44807e-14, 1.36678e-7],
        [800, [400, 400], 30, 7.049868e-7, 14, 31, 7.77835e-7, 1.47458e-14, 1.43886e-7],
      ],
    },
    {
      shared: {
        table: '5.3',
        problem: { id: 'cone-exp' },
        options: { tolerance: 0.001, innerTolerance: 1e-6 },
        independent: { details: { feasibility: 0 } },
      },
      columns:
        'problem.n problem.cones printed.iterations printed.residual independent.iterations independent.innerIterations independent.residual independent.details.error',
      rows: [
        [200, [100, 100], 23, 6.701724e-4, 25, 47, 9.63243e-4, 9.63243e-4],
        [400, [200, 200], 24, 6.677153e-4, 28, 55, 8.11913e-4, 8.11913e-4],
        [800, [400, 400], 25, 7.934865e-4, 32, 64, 7.00393e-4, 7.00393e-4],
      ],
    },
  ],
};
