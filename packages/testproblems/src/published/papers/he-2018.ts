import type { PaperRecord } from '../blocks';

export const he2018: PaperRecord = {
  matches:
    '38 of the 72 counts agree, and the others are off by one. The ranking holds, with ghss-like the fastest. The printed residuals were not recovered, so the reading is probable but unproven.',
  corrections: [
    'The residuals in the tables show a tolerance of 1e-5, not 1e-6.',
    'The solution printed as (−1)ᵏ i fits best as (−1)ᵏ k. With the imaginary unit only 11 counts agree.',
    'The text speaks of inner iterations that Algorithm 1 lacks. One sweep per step fits best.',
  ],
  reasons: {
    'alpha-unstated':
      'The paper does not give α. The best value on a grid of step 0.1 gives a count that is off by one.',
    tolerance: 'The tolerance is 1e-5, not the stated 1e-6.',
    ramp: 'Entry k of the solution is (−1)ᵏ k.',
    withImaginarySolution: 'The solution (−1)ᵏ i, with the best α for it.',
  },
  shared: {
    problem: { id: 'convection-diffusion', solution: 'alternating-ramp', start: 'zeros' },
    options: { tolerance: 1e-5, maxIterations: 500 },
    independent: { converged: true, reachesPlantedSolution: true },
    readings: ['tolerance', 'ramp'],
  },
  blocks: [
    {
      shared: {
        table: '1',
        method: 'picard-ghss',
        problem: { p: 2 },
        options: { G: 'first-term', innerTolerance: 0.1, maxInnerIterations: 1 },
        independent: { iterations: 10, innerIterations: 10 },
        variants: { withImaginarySolution: { iterations: 7 } },
      },
      columns:
        'problem.m problem.q options.alpha printed.iterations printed.residual independent.residual variants.withImaginarySolution.details.alpha reason',
      rows: [
        [10, 0, 2.7, 9, 9.2e-6, 3.6603e-6, 3.1, 'alpha-unstated'],
        [20, 0, 2.6, 10, 9.6e-6, 4.7145e-6, 3, null],
        [40, 0, 2.5, 9, 8.3e-6, 4.8444e-6, 3, 'alpha-unstated'],
        [10, 1, 2.8, 10, 9.8e-6, 4.2368e-6, 3.1, null],
        [20, 1, 2.6, 10, 8.2e-6, 5.1166e-6, 3, null],
        [40, 1, 2.5, 10, 6e-6, 5.0845e-6, 3, null],
        [10, 10, 3.1, 10, 9.6e-6, 5.6668e-6, 3.3, null],
        [20, 10, 2.9, 10, 8.4e-6, 7.7173e-6, 3.1, null],
        [40, 10, 2.7, 10, 9.1e-6, 6.8056e-6, 3, null],
      ],
    },
    {
      shared: {
        table: '1',
        method: 'ghss-like',
        problem: { p: 2 },
        options: { G: 'first-term' },
        printed: { iterations: 7 },
        independent: { iterations: 6 },
        variants: { withImaginarySolution: { iterations: 6 } },
        reason: 'alpha-unstated',
      },
      columns:
        'problem.m problem.q options.alpha printed.residual independent.residual variants.withImaginarySolution.details.alpha',
      rows: [
        [10, 0, 3.0, 3.7e-6, 5.7431e-6, 3.3],
        [20, 0, 3.0, 7.3e-6, 5.2025e-6, 3.2],
        [40, 0, 3.0, 5.7e-6, 4.0466e-6, 3.2],
        [10, 1, 3.1, 6.9e-6, 6.0676e-6, 3.3],
        [20, 1, 3.0, 8.5e-6, 5.3912e-6, 3.2],
        [40, 1, 3.0, 6.1e-6, 4.1178e-6, 3.2],
        [10, 10, 3.1, 6.9e-6, 4.2308e-6, 3.2],
        [20, 10, 3.1, 6.2e-6, 6.4519e-6, 3.2],
        [40, 10, 3.0, 5.1e-6, 4.7627e-6, 3.2],
      ],
    },
    {
      shared: {
        table: '1',
        method: 'picard-hss',
        problem: { p: 2 },
        options: { innerTolerance: 0.1, maxInnerIterations: 1 },
        variants: { withImaginarySolution: { iterations: 10 } },
      },
      columns:
        'problem.m problem.q options.alpha printed.iterations printed.residual independent.iterations independent.residual independent.innerIterations variants.withImaginarySolution.details.alpha reason',
      rows: [
        [10, 0, 4.5, 13, 7.9e-6, 12, 9.1301e-6, 12, 4.4, 'alpha-unstated'],
        [20, 0, 4.3, 13, 8.3e-6, 13, 5.1223e-6, 13, 4.3, null],
        [40, 0, 4.2, 13, 4.4e-6, 13, 5.1796e-6, 13, 4.2, null],
        [10, 1, 4.5, 13, 7.9e-6, 12, 9.7549e-6, 12, 4.4, 'alpha-unstated'],
        [20, 1, 4.3, 13, 7e-6, 13, 5.4144e-6, 13, 4.3, null],
        [40, 1, 4.2, 13, 7.4e-6, 13, 5.3357e-6, 13, 4.2, null],
        [10, 10, 4.8, 13, 9.6e-6, 13, 4.475e-6, 13, 4.6, null],
        [20, 10, 4.5, 14, 4.7e-6, 13, 6.8559e-6, 13, 4.4, 'alpha-unstated'],
        [40, 10, 4.3, 13, 4.7e-6, 13, 6.4756e-6, 13, 4.2, null],
      ],
    },
    {
      shared: {
        table: '1',
        method: 'hss-like',
        problem: { p: 2 },
        variants: { withImaginarySolution: { iterations: 10 } },
      },
      columns:
        'problem.m problem.q options.alpha printed.iterations printed.residual independent.iterations independent.residual variants.withImaginarySolution.details.alpha reason',
      rows: [
        [10, 0, 4.2, 10, 5.3e-6, 10, 6.6964e-6, 4.5, null],
        [20, 0, 4.0, 10, 9.5e-6, 10, 7.6988e-6, 4.3, null],
        [40, 0, 3.9, 10, 9.6e-6, 10, 7.3133e-6, 4.2, null],
        [10, 1, 4.2, 10, 9.9e-6, 10, 7.3522e-6, 4.5, null],
        [20, 1, 4.0, 11, 8.1e-6, 10, 8.2168e-6, 4.3, 'alpha-unstated'],
        [40, 1, 3.9, 11, 5.3e-6, 10, 7.5616e-6, 4.2, 'alpha-unstated'],
        [10, 10, 4.5, 11, 8.5e-6, 10, 9.2565e-6, 4.7, 'alpha-unstated'],
        [20, 10, 4.2, 11, 8.4e-6, 11, 4.585e-6, 4.4, null],
        [40, 10, 4.0, 11, 5.4e-6, 10, 9.9091e-6, 4.3, 'alpha-unstated'],
      ],
    },
    {
      shared: {
        table: '2',
        method: 'picard-ghss',
        problem: { p: 2.5 },
        options: { G: 'first-term', innerTolerance: 0.1, maxInnerIterations: 1 },
        variants: { withImaginarySolution: { iterations: 6 } },
      },
      columns:
        'problem.m problem.q options.alpha printed.iterations printed.residual independent.iterations independent.residual independent.innerIterations variants.withImaginarySolution.details.alpha',
      rows: [
        [10, 0, 2.5, 8, 9.3e-6, 8, 8.4348e-6, 8, 3],
        [20, 0, 2.3, 9, 2e-6, 9, 1.76e-6, 9, 2.9],
        [40, 0, 2.3, 9, 2.2e-6, 9, 1.9051e-6, 9, 2.9],
        [10, 1, 2.5, 8, 9.2e-6, 8, 8.6309e-6, 8, 3],
        [20, 1, 2.3, 9, 1.8e-6, 9, 1.8275e-6, 9, 2.9],
        [40, 1, 2.3, 9, 2e-6, 9, 1.9231e-6, 9, 2.9],
        [10, 10, 2.9, 9, 7.5e-6, 9, 2.6462e-6, 9, 3.3],
        [20, 10, 2.6, 9, 8e-6, 9, 2.74e-6, 9, 3.1],
        [40, 10, 2.4, 9, 7.5e-6, 9, 2.2474e-6, 9, 2.9],
      ],
    },
    {
      shared: {
        table: '2',
        method: 'ghss-like',
        problem: { p: 2.5 },
        options: { G: 'first-term' },
        variants: { withImaginarySolution: { details: { alpha: 3.3 }, iterations: 5 } },
      },
      columns:
        'problem.m problem.q options.alpha printed.iterations printed.residual independent.iterations independent.residual reason',
      rows: [
        [10, 0, 3.2, 5, 9.9e-6, 5, 5.4737e-6, null],
        [20, 0, 3.2, 5, 7.4e-6, 5, 5.8518e-6, null],
        [40, 0, 2.6, 5, 6.7e-6, 6, 1.5571e-6, 'alpha-unstated'],
        [10, 1, 3.2, 5, 6.9e-6, 5, 5.4446e-6, null],
        [20, 1, 3.2, 5, 8.5e-6, 5, 5.8256e-6, null],
        [40, 1, 2.6, 5, 6.1e-6, 6, 1.6316e-6, 'alpha-unstated'],
        [10, 10, 3.3, 6, 8.7e-6, 5, 3.6726e-6, 'alpha-unstated'],
        [20, 10, 3.3, 6, 5.9e-6, 5, 4.7173e-6, 'alpha-unstated'],
        [40, 10, 3.2, 6, 3e-6, 5, 5.4943e-6, 'alpha-unstated'],
      ],
    },
    {
      shared: {
        table: '2',
        method: 'picard-hss',
        problem: { p: 2.5 },
        options: { innerTolerance: 0.1, maxInnerIterations: 1 },
        variants: { withImaginarySolution: { iterations: 9 } },
      },
      columns:
        'problem.m problem.q options.alpha printed.iterations printed.residual independent.iterations independent.residual independent.innerIterations variants.withImaginarySolution.details.alpha reason',
      rows: [
        [10, 0, 5.1, 11, 9e-6, 11, 6.7087e-6, 11, 5, null],
        [20, 0, 4.9, 11, 9.4e-6, 11, 7.8483e-6, 11, 4.9, null],
        [40, 0, 4.8, 12, 4e-6, 11, 7.6835e-6, 11, 4.8, 'alpha-unstated'],
        [10, 1, 5.1, 11, 9.2e-6, 11, 7.0864e-6, 11, 5, null],
        [20, 1, 4.9, 12, 4.1e-6, 11, 8.1887e-6, 11, 4.9, 'alpha-unstated'],
        [40, 1, 4.8, 12, 4.7e-6, 11, 7.8522e-6, 11, 4.8, 'alpha-unstated'],
        [10, 10, 5.4, 12, 7.6e-6, 11, 8.0649e-6, 11, 5.2, 'alpha-unstated'],
        [20, 10, 5.1, 12, 5.5e-6, 12, 4.1772e-6, 12, 5, null],
        [40, 10, 4.9, 12, 5.9e-6, 11, 9.2432e-6, 11, 4.8, 'alpha-unstated'],
      ],
    },
    {
      shared: {
        table: '2',
        method: 'hss-like',
        problem: { p: 2.5 },
        variants: { withImaginarySolution: { iterations: 9 } },
      },
      columns:
        'problem.m problem.q options.alpha printed.iterations printed.residual independent.iterations independent.residual variants.withImaginarySolution.details.alpha reason',
      rows: [
        [10, 0, 4.8, 9, 9.2e-6, 9, 7.5472e-6, 5.1, null],
        [20, 0, 4.6, 10, 8.1e-6, 9, 8.4098e-6, 4.9, 'alpha-unstated'],
        [40, 0, 4.5, 10, 5.9e-6, 9, 7.7963e-6, 4.8, 'alpha-unstated'],
        [10, 1, 4.9, 10, 9.1e-6, 9, 8.2333e-6, 5.1, 'alpha-unstated'],
        [20, 1, 4.7, 10, 6e-6, 9, 8.8618e-6, 4.9, 'alpha-unstated'],
        [40, 1, 4.5, 10, 4.1e-6, 9, 8.0648e-6, 4.8, 'alpha-unstated'],
        [10, 10, 5.1, 10, 8.7e-6, 10, 3.4986e-6, 5.3, null],
        [20, 10, 4.8, 10, 5.7e-6, 10, 4.2044e-6, 5, null],
        [40, 10, 4.6, 11, 5.6e-6, 10, 3.5166e-6, 4.9, 'alpha-unstated'],
      ],
    },
  ],
};
