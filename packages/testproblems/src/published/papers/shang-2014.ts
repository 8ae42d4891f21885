import type { PaperRecord } from '../blocks';

export const shang2014: PaperRecord = {
  matches: 'All 18 numbers of Table 1 agree. None of the four sizes run from Table 2 does.',
  corrections: [
    'From the printed start the line search can never finish. Table 1 comes from a run without it.',
    'Table 1 also needs a threshold that shrinks faster than rule (14) says: 41 iterations against 71.',
    'Once the line search is made to start, it shrinks the step until the stopping test passes far from any solution. Orthant uses a fixed step and tests the natural residual.',
  ],
  omitted: 'The sizes 5000 and 8000 of Table 2 were not run.',
  reasons: {
    'no-search': 'There is no line search, and the threshold follows the accelerated schedule.',
    underspecified:
      'The rank and q are not given, and the printed test stops the run far from a solution. The independent figures are means of three draws.',
    geometricSchedule: 'The threshold shrinks by rule (14) as written.',
    corrected: 'The form that Orthant uses by default.',
  },
  shared: {
    method: 'shrinkage-thresholding',
    options: {
      lambda0: 10,
      period: 10,
      tau: 0.14285714285714285,
      schedule: 'accelerated',
      tolerance: 1e-5,
      maxIterations: 500,
    },
  },
  blocks: [
    {
      shared: {
        table: '1',
        problem: { id: 'centering-z-matrix' },
        options: { step: 1 },
        printed: { details: { nonzeros: 1 } },
        independent: { converged: true, iterations: 41, details: { nonzeros: 1 } },
        variants: { geometricSchedule: { converged: true, iterations: 71, details: { nonzeros: 1 } } },
        measure: 'residual',
        readings: ['no-search'],
      },
      columns: 'problem.n printed.residual printed.details.error independent.residual independent.details.error',
      rows: [
        [100, 4.43e-7, 4.47e-7, 4.42517e-7, 4.46987e-7],
        [500, 1.03e-7, 1.03e-7, 1.02664e-7, 1.0287e-7],
        [1000, 6.02e-8, 6.02e-8, 6.01823e-8, 6.02425e-8],
        [3000, 3.19e-8, 3.19e-8, 3.18612e-8, 3.18718e-8],
        [5000, 2.62e-8, 2.62e-8, 2.6197e-8, 2.62022e-8],
        [7000, 2.38e-8, 2.38e-8, 2.37695e-8, 2.37729e-8],
      ],
    },
    {
      shared: {
        table: '2',
        caveat: 'reference-only',
        problem: { id: 'random-psd-sparse' },
        options: { step: 0.9, backtrack: 0.5 },
        independent: { converged: false },
        variants: { corrected: { converged: true } },
        reason: 'underspecified',
      },
      columns:
        'problem.n problem.rank printed.iterations printed.details.planted printed.details.nonzeros printed.residual independent.iterations independent.details.nonzeros independent.residual independent.details.naturalResidual variants.corrected.iterations variants.corrected.details.nonzeros',
      rows: [
        [100, 50, 175, 4, 3, 9.37e-6, 29.7, 1.33, 5.28e-6, 46.4, 636, 5],
        [300, 150, 79, 14, 8, 8.99e-6, 41, 155, 1.65e-7, 7430, 686, 15],
        [500, 250, 52, 22, 12, 7.63e-6, 41, 242, 2.29e-7, 48200, 696, 25],
        [1000, 500, 43, 47, 24, 6.2e-6, 41, 515, 2.47e-7, 249000, 734, 50],
      ],
    },
  ],
};
