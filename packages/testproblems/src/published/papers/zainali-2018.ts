import type { PaperRecord } from '../blocks';

export const zainali2018: PaperRecord = {
  matches:
    'None of the 15 rows can be repeated, as the matrices, seeds and starts are not given. The cells hold substitute problems of the same sizes.',
  corrections: [
    'The proposed method is Mangasarian’s Newton iteration written as a correction. The iterates coincide, so the different orders printed for the two cannot both be right. The correction form does end with a smaller residual, and is Orthant’s default.',
    'The proof of quadratic convergence needs a Lipschitz Jacobian, which exists only within one orthant, where a single step is exact.',
  ],
  reasons: {
    substitute:
      'The paper prints three errors and an order of convergence for data that it does not give. This problem is a substitute.',
  },
  shared: {
    problem: { id: 'random-integer', range: 10, start: 'zeros' },
    options: { tolerance: 1e-12, maxIterations: 50 },
    independent: { converged: true },
    reason: 'substitute',
  },
  blocks: [
    {
      shared: {
        table: '1',
        method: 'generalized-newton',
        problem: { n: 20, seed: 2038 },
        independent: { iterations: 4, reachesPlantedSolution: false, details: { errors: [3.017, 1.125, 1.156] } },
      },
      columns: 'options.incremental printed.details.errors printed.details.coc independent.residual',
      rows: [
        [true, [0.1295, 0.03745, 0.00080472], 1.99, 1.7508e-16],
        [null, [1.5836, 0.28509, 0.088639], 0.99, 3.1542e-16],
      ],
    },
    {
      shared: { table: '1', method: 'traub', problem: { n: 20, seed: 2038 } },
      columns:
        'printed.details.errors printed.details.coc independent.iterations independent.residual independent.reachesPlantedSolution independent.details.errors',
      rows: [[[7.5082, 0.68391, 0.085375], 1.2, 4, 1.4269e-16, true, [3.5333, 0.68108, 0.42654]]],
    },
    {
      shared: {
        table: '2',
        method: 'generalized-newton',
        problem: { n: 50, seed: 2068 },
        independent: { iterations: 3, reachesPlantedSolution: true },
      },
      columns:
        'options.incremental printed.details.errors printed.details.coc independent.residual independent.details.errors',
      rows: [
        [true, [0.50839, 0.03507, 0.00044175], 2, 2.2319e-16, [0.85873, 0.018556, 3.7553e-15]],
        [null, [3.7501, 0.15837, 0.020751], 1, 1.0544e-15, [0.85873, 0.018556, 1.3158e-14]],
      ],
    },
    {
      shared: { table: '2', method: 'traub', problem: { n: 50, seed: 2068 } },
      columns:
        'printed.details.errors printed.details.coc independent.iterations independent.residual independent.reachesPlantedSolution independent.details.errors',
      rows: [[[2.5846, 0.6831, 0.04839], 1, 3, 2.2942e-16, true, [0.11461, 0.00082821, 3.4314e-15]]],
    },
    {
      shared: {
        table: '3',
        method: 'generalized-newton',
        problem: { n: 100, seed: 2118 },
        independent: { iterations: 3, reachesPlantedSolution: true },
      },
      columns:
        'options.incremental printed.details.errors printed.details.coc independent.residual independent.details.errors',
      rows: [
        [true, [0.05381, 0.0001963, 3.6259e-9], 2, 2.5745e-16, [0.32972, 0.010334, 1.3687e-14]],
        [null, [0.39572, 0.036289, 0.083885], 1.01, 1.7206e-15, [0.32972, 0.010334, 2.9989e-14]],
      ],
    },
    {
      shared: { table: '3', method: 'traub', problem: { n: 100, seed: 2118 } },
      columns:
        'printed.details.errors printed.details.coc independent.iterations independent.residual independent.reachesPlantedSolution independent.details.errors',
      rows: [[[0.2963, 0.08382, 0.0055302], 1.01, 2, 2.3474e-16, true, [0.071425, 7.4709e-15, 7.4709e-15]]],
    },
    {
      shared: {
        table: '4',
        method: 'generalized-newton',
        problem: { n: 500, seed: 2518 },
        independent: { iterations: 5, reachesPlantedSolution: true, details: { errors: [1.7287, 0.4567, 0.06277] } },
      },
      columns: 'options.incremental printed.details.errors printed.details.coc independent.residual',
      rows: [
        [true, [0.044439, 0.00050079, 8.4161e-9], 2.1, 5.3119e-16],
        [null, [0.68204, 0.04392, 0.0039208], 1.1, 7.18e-15],
      ],
    },
    {
      shared: { table: '4', method: 'traub', problem: { n: 500, seed: 2518 } },
      columns:
        'printed.details.errors printed.details.coc independent.iterations independent.residual independent.reachesPlantedSolution independent.details.errors',
      rows: [[[0.56392, 0.03846, 0.00035027], 1.21, 3, 4.9577e-16, true, [0.34978, 0.0040542, 4.5395e-13]]],
    },
    {
      shared: {
        table: '5',
        method: 'generalized-newton',
        problem: { n: 1000, seed: 3018 },
        independent: {
          iterations: 4,
          reachesPlantedSolution: true,
          details: { errors: [1.4692, 0.05417, 0.00021092] },
        },
      },
      columns: 'options.incremental printed.details.errors printed.details.coc independent.residual',
      rows: [
        [true, [0.0063901, 6.482e-6, 4.9561e-12], 2.04, 7.1944e-16],
        [null, [0.048601, 0.006841, 0.00059739], 1.13, 1.5606e-14],
      ],
    },
    {
      shared: { table: '5', method: 'traub', problem: { n: 1000, seed: 3018 } },
      columns:
        'printed.details.errors printed.details.coc independent.iterations independent.residual independent.reachesPlantedSolution independent.details.errors',
      rows: [[[0.0040851, 0.00059847, 5.9817e-5], 1.04, 3, 7.6589e-16, true, [0.12441, 2.293e-5, 7.8493e-14]]],
    },
  ],
};
