import type { PaperRecord } from '../blocks';

export const dai2017: PaperRecord = {
  matches:
    'The outer count agrees in 77 of 84 cells, and the total of inner sweeps is within 3 in 71. Both agree exactly in 20, which are the cells marked reproduced.',
  corrections: [
    'The second half-step of the block SOR sweep must use the newly computed first half. As printed it takes 36 to 76 sweeps, where the tables show 18 to 30.',
    'The printed sweep totals are not all reliable: two cells share five digits of their residual with the independent run, yet list more sweeps.',
    'The two skew factors in (21) are interchanged, and the α near 8 that is called optimal for c = 0.01 needs more sweeps than 3.1.',
    'With c ≠ 0 the corrections are complex, and the independent run evaluates F at complex points. Orthant keeps the real part of each correction, which changes the counts at c = 1.',
  ],
  reasons: {
    sweeps:
      'The outer iterations agree but the inner sweeps do not. Some printed totals disagree even where the residual is identical.',
    outer: 'The outer count differs. No cause was identified.',
    'new-half-step': 'The second half-step uses the new value of the first.',
    asPrinted: 'The block SOR sweep as printed, with the old value in its second half-step.',
  },
  shared: {
    problem: { id: 'nonlinear-convection-diffusion' },
    options: { maxInnerIterations: 500, tolerance: 1e-6, maxIterations: 50 },
    independent: { converged: true },
  },
  blocks: [
    {
      shared: {
        table: '6',
        method: 'modified-newton-nss',
        problem: { m: 30, q2: 31 },
        options: { innerTolerance: 0.1 },
        printed: { iterations: 3 },
        independent: { iterations: 3 },
      },
      columns:
        'problem.q1 options.alpha options.c caveat printed.innerIterations printed.residual independent.innerIterations independent.residual reason',
      rows: [
        [600, 8.0, 0.01, null, 49, 4.5366e-7, 51, 4.6595e-7, 'sweeps'],
        [600, 8.2, 1.0, 'complex-iterates', 52, 4.3356e-7, 55, 3.0302e-7, 'sweeps'],
        [800, 8.1, 0.01, null, 56, 3.6964e-7, 56, 4.297e-7, null],
        [800, 8.0, 1.0, 'complex-iterates', 58, 4.2752e-7, 57, 5.9578e-7, 'sweeps'],
        [1000, 8.1, 0.01, null, 62, 4.9425e-7, 61, 3.9806e-7, 'sweeps'],
        [1000, 8.1, 1.0, 'complex-iterates', 63, 5.4973e-7, 62, 5.1956e-7, 'sweeps'],
      ],
    },
    {
      shared: {
        table: '6',
        method: 'modified-newton-hss',
        problem: { m: 30, q2: 31 },
        options: { innerTolerance: 0.1 },
        printed: { iterations: 3 },
        independent: { iterations: 3 },
        reason: 'sweeps',
      },
      columns:
        'problem.q1 options.alpha printed.innerIterations printed.residual independent.innerIterations independent.residual',
      rows: [
        [600, 3.1, 49, 3.6278e-7, 46, 3.6278e-7],
        [800, 3.5, 53, 4.9047e-7, 51, 6.9747e-7],
        [1000, 3.7, 59, 5.7774e-7, 58, 5.7774e-7],
      ],
    },
    {
      shared: {
        table: '6',
        method: 'modified-newton-snss',
        problem: { m: 30, q2: 31 },
        options: { alpha: 3.4, c: 0, omega: 0.84, innerTolerance: 0.1 },
        printed: { iterations: 3, innerIterations: 20 },
        independent: { iterations: 3 },
        variants: { asPrinted: { iterations: 3 } },
        readings: ['new-half-step'],
      },
      columns:
        'problem.q1 printed.residual independent.innerIterations independent.residual variants.asPrinted.innerIterations reason',
      rows: [
        [600, 1.18761e-7, 20, 1.5786e-7, 53, null],
        [800, 6.3317e-7, 19, 1.4732e-7, 55, 'sweeps'],
        [1000, 2.69e-8, 20, 2.11e-8, 53, null],
      ],
    },
    {
      shared: {
        table: '7',
        method: 'modified-newton-nss',
        problem: { m: 40, q2: 41 },
        options: { innerTolerance: 0.1 },
        printed: { iterations: 3 },
        independent: { iterations: 3 },
      },
      columns:
        'problem.q1 options.alpha options.c caveat printed.innerIterations printed.residual independent.innerIterations independent.residual reason',
      rows: [
        [600, 8.3, 0.01, null, 60, 4.2093e-7, 56, 3.4221e-7, 'sweeps'],
        [600, 8.1, 1.0, 'complex-iterates', 65, 4.1633e-7, 59, 3.1461e-7, 'sweeps'],
        [800, 8.4, 0.01, null, 59, 3.6975e-7, 58, 5.5426e-7, 'sweeps'],
        [800, 8.3, 1.0, 'complex-iterates', 59, 5.8142e-7, 61, 4.8383e-7, 'sweeps'],
        [1000, 8.2, 0.01, null, 58, 6.3443e-7, 62, 4.6162e-7, 'sweeps'],
        [1000, 8.4, 1.0, 'complex-iterates', 64, 4.3558e-7, 64, 5.7864e-7, null],
      ],
    },
    {
      shared: {
        table: '7',
        method: 'modified-newton-hss',
        problem: { m: 40, q2: 41 },
        options: { innerTolerance: 0.1 },
        printed: { iterations: 3 },
        independent: { iterations: 3 },
        reason: 'sweeps',
      },
      columns:
        'problem.q1 options.alpha printed.innerIterations printed.residual independent.innerIterations independent.residual',
      rows: [
        [600, 3.1, 45, 3.3513e-7, 46, 3.6415e-7],
        [800, 3.4, 53, 5.1506e-7, 51, 4.8204e-7],
        [1000, 4.1, 59, 7.1399e-7, 56, 6.6359e-7],
      ],
    },
    {
      shared: {
        table: '7',
        method: 'modified-newton-snss',
        problem: { m: 40, q2: 41 },
        options: { alpha: 3.2, c: 0, omega: 0.88, innerTolerance: 0.1 },
        printed: { iterations: 3 },
        independent: { iterations: 3 },
        variants: { asPrinted: { iterations: 3 } },
        reason: 'sweeps',
        readings: ['new-half-step'],
      },
      columns:
        'problem.q1 printed.innerIterations printed.residual independent.innerIterations independent.residual variants.asPrinted.innerIterations',
      rows: [
        [600, 24, 1.4016e-7, 26, 3.7073e-8, 65],
        [800, 23, 6.4947e-8, 24, 5.3147e-8, 61],
        [1000, 22, 8.6677e-8, 24, 2.2751e-8, 58],
      ],
    },
    {
      shared: {
        table: '8',
        method: 'modified-newton-nss',
        problem: { m: 50, q2: 51 },
        options: { innerTolerance: 0.1 },
        printed: { iterations: 3 },
        independent: { iterations: 3 },
        reason: 'sweeps',
      },
      columns:
        'problem.q1 options.alpha options.c caveat printed.innerIterations printed.residual independent.innerIterations independent.residual',
      rows: [
        [600, 3.9, 0.01, null, 49, 4.9212e-7, 48, 5.1159e-7],
        [600, 4.1, 1.0, 'complex-iterates', 57, 4.801e-7, 56, 4.3606e-7],
        [800, 7.0, 0.01, null, 61, 3.3001e-7, 58, 5.8136e-7],
        [800, 7.0, 1.0, 'complex-iterates', 67, 4.8254e-7, 63, 4.3165e-7],
        [1000, 7.2, 0.01, null, 67, 4.2091e-7, 63, 3.9907e-7],
        [1000, 7.0, 1.0, 'complex-iterates', 67, 5.0247e-7, 66, 4.4251e-7],
      ],
    },
    {
      shared: {
        table: '8',
        method: 'modified-newton-hss',
        problem: { m: 50, q2: 51 },
        options: { innerTolerance: 0.1 },
        printed: { iterations: 3 },
        independent: { iterations: 3 },
        reason: 'sweeps',
      },
      columns:
        'problem.q1 options.alpha printed.innerIterations printed.residual independent.innerIterations independent.residual',
      rows: [
        [600, 2.0, 49, 4.1182e-7, 47, 5.6893e-7],
        [800, 3.0, 53, 3.9851e-7, 51, 5.3148e-7],
        [1000, 3.2, 59, 3.6745e-7, 56, 5.7395e-7],
      ],
    },
    {
      shared: {
        table: '8',
        method: 'modified-newton-snss',
        problem: { m: 50, q2: 51 },
        options: { alpha: 3.5, c: 0, omega: 0.9, innerTolerance: 0.1 },
        printed: { iterations: 3 },
        independent: { iterations: 3 },
        variants: { asPrinted: { iterations: 3 } },
        readings: ['new-half-step'],
      },
      columns:
        'problem.q1 printed.innerIterations printed.residual independent.innerIterations independent.residual variants.asPrinted.innerIterations reason',
      rows: [
        [600, 30, 1.2404e-7, 30, 1.9895e-7, 74, null],
        [800, 27, 1.4468e-7, 28, 1.8105e-7, 73, 'sweeps'],
        [1000, 26, 8.5513e-8, 28, 7.322e-8, 71, 'sweeps'],
      ],
    },
    {
      shared: {
        table: '9',
        method: 'modified-newton-nss',
        problem: { m: 30, q2: 31 },
        options: { innerTolerance: 0.2 },
        printed: { iterations: 4 },
      },
      columns:
        'problem.q1 options.alpha options.c caveat printed.innerIterations printed.residual independent.iterations independent.innerIterations independent.residual reason',
      rows: [
        [600, 8.0, 0.01, null, 52, 8.2935e-7, 4, 49, 9.5056e-7, 'sweeps'],
        [600, 8.0, 1.0, 'complex-iterates', 53, 5.9674e-7, 4, 52, 7.508e-7, 'sweeps'],
        [800, 8.3, 0.01, null, 54, 7.0054e-7, 4, 54, 8.8848e-7, null],
        [800, 8.0, 1.0, 'complex-iterates', 55, 8.4335e-7, 5, 67, 2.8485e-8, 'outer'],
        [1000, 8.4, 0.01, null, 60, 9.5585e-7, 4, 59, 7.6928e-7, 'sweeps'],
        [1000, 8.3, 1.0, 'complex-iterates', 61, 9.7813e-7, 5, 71, 4.374e-8, 'outer'],
      ],
    },
    {
      shared: {
        table: '9',
        method: 'modified-newton-hss',
        problem: { m: 30, q2: 31 },
        options: { innerTolerance: 0.2 },
        printed: { iterations: 4 },
        independent: { iterations: 4 },
      },
      columns:
        'problem.q1 options.alpha printed.innerIterations printed.residual independent.innerIterations independent.residual reason',
      rows: [
        [600, 2.9, 44, 4.7251e-7, 44, 5.3797e-7, null],
        [800, 3.3, 50, 8.826e-7, 50, 8.1726e-7, null],
        [1000, 3.8, 58, 5.713169e-7, 56, 9.5968e-7, 'sweeps'],
      ],
    },
    {
      shared: {
        table: '9',
        method: 'modified-newton-snss',
        problem: { m: 30, q2: 31 },
        options: { c: 0, omega: 0.85, innerTolerance: 0.2 },
        printed: { iterations: 4 },
        independent: { iterations: 4 },
        variants: { asPrinted: { iterations: 4 } },
        readings: ['new-half-step'],
      },
      columns:
        'problem.q1 options.alpha printed.innerIterations printed.residual independent.innerIterations independent.residual variants.asPrinted.innerIterations',
      rows: [
        [600, 3.4, 19, 4.2602e-7, 19, 4.2602e-7, 51],
        [800, 3.5, 20, 6.7665e-7, 20, 7.612e-8, 48],
        [1000, 3.4, 18, 2.2478e-7, 18, 2.2478e-7, 49],
      ],
    },
    {
      shared: {
        table: '10',
        method: 'modified-newton-nss',
        problem: { m: 40, q2: 41 },
        options: { innerTolerance: 0.2 },
        printed: { iterations: 4 },
      },
      columns:
        'problem.q1 options.alpha options.c caveat printed.innerIterations printed.residual independent.iterations independent.innerIterations independent.residual reason',
      rows: [
        [600, 8.5, 0.01, null, 53, 3.9359e-7, 5, 63, 3.339e-8, 'outer'],
        [600, 8.4, 1.0, 'complex-iterates', 57, 6.1254e-7, 5, 66, 3.6595e-8, 'outer'],
        [800, 8.1, 0.01, null, 59, 6.3431e-7, 4, 56, 8.9605e-7, 'sweeps'],
        [800, 8.2, 1.0, 'complex-iterates', 59, 8.1484e-7, 4, 59, 8.461e-7, null],
        [1000, 8.3, 0.01, null, 61, 9.2658e-7, 4, 60, 8.8031e-7, 'sweeps'],
        [1000, 8.2, 1.0, 'complex-iterates', 65, 9.9294e-7, 4, 62, 9.4886e-7, 'sweeps'],
      ],
    },
    {
      shared: {
        table: '10',
        method: 'modified-newton-hss',
        problem: { m: 40, q2: 41 },
        options: { innerTolerance: 0.2 },
        independent: { iterations: 4 },
      },
      columns:
        'problem.q1 options.alpha printed.iterations printed.innerIterations printed.residual independent.innerIterations independent.residual reason',
      rows: [
        [600, 2.8, 4, 45, 6.7542e-7, 45, 6.1775e-7, null],
        [800, 3.3, 4, 51, 9.1259e-7, 50, 7.2855e-7, 'sweeps'],
        [1000, 3.6, 5, 67, 3.5042e-8, 54, 9.4418e-7, 'outer'],
      ],
    },
    {
      shared: {
        table: '10',
        method: 'modified-newton-snss',
        problem: { m: 40, q2: 41 },
        options: { c: 0, omega: 0.85, innerTolerance: 0.2 },
        printed: { iterations: 4 },
        independent: { iterations: 4 },
        variants: { asPrinted: { iterations: 4 } },
        readings: ['new-half-step'],
      },
      columns:
        'problem.q1 options.alpha printed.innerIterations printed.residual independent.innerIterations independent.residual variants.asPrinted.innerIterations reason',
      rows: [
        [600, 3.1, 22, 3.5661e-7, 22, 3.5661e-7, 56, null],
        [800, 3.2, 20, 5.1312e-7, 21, 2.3347e-7, 54, 'sweeps'],
        [1000, 3.1, 20, 2.577e-7, 20, 2.577e-7, 52, null],
      ],
    },
    {
      shared: {
        table: '11',
        method: 'modified-newton-nss',
        problem: { m: 50, q2: 51 },
        options: { innerTolerance: 0.2 },
        printed: { iterations: 4 },
      },
      columns:
        'problem.q1 options.alpha options.c caveat printed.innerIterations printed.residual independent.iterations independent.innerIterations independent.residual reason',
      rows: [
        [600, 3.8, 0.01, null, 48, 3.9898e-7, 4, 47, 6.5079e-7, 'sweeps'],
        [600, 4.3, 1.0, 'complex-iterates', 55, 8.3841e-7, 4, 54, 9.1968e-7, 'sweeps'],
        [800, 7.2, 0.01, null, 61, 6.5147e-7, 4, 57, 9.4329e-7, 'sweeps'],
        [800, 7.0, 1.0, 'complex-iterates', 62, 9.7837e-7, 5, 71, 3.3462e-8, 'outer'],
        [1000, 7.0, 0.01, null, 61, 9.5523e-7, 4, 60, 8.7368e-7, 'sweeps'],
        [1000, 7.0, 1.0, 'complex-iterates', 63, 9.3257e-7, 5, 75, 3.0672e-8, 'outer'],
      ],
    },
    {
      shared: {
        table: '11',
        method: 'modified-newton-hss',
        problem: { m: 50, q2: 51 },
        options: { innerTolerance: 0.2 },
        printed: { iterations: 4 },
        independent: { iterations: 4 },
      },
      columns:
        'problem.q1 options.alpha printed.innerIterations printed.residual independent.innerIterations independent.residual reason',
      rows: [
        [600, 2.1, 46, 6.944e-7, 46, 5.7596e-7, null],
        [800, 2.6, 50, 8.6441e-7, 49, 8.384e-7, 'sweeps'],
        [1000, 3.0, 56, 8.4289e-7, 54, 8.7973e-7, 'sweeps'],
      ],
    },
    {
      shared: {
        table: '11',
        method: 'modified-newton-snss',
        problem: { m: 50, q2: 51 },
        options: { c: 0, omega: 0.89, innerTolerance: 0.2 },
        printed: { iterations: 4 },
        independent: { iterations: 4 },
        readings: ['new-half-step'],
      },
      columns:
        'problem.q1 options.alpha printed.innerIterations printed.residual independent.innerIterations independent.residual variants.asPrinted.iterations variants.asPrinted.innerIterations reason',
      rows: [
        [600, 3.1, 29, 9.4305e-8, 29, 9.4305e-8, 5, 76, null],
        [800, 3.3, 28, 4.02e-8, 27, 1.3388e-7, 5, 75, 'sweeps'],
        [1000, 3.0, 27, 3.4427e-8, 25, 1.2969e-7, 4, 61, 'sweeps'],
      ],
    },
    {
      shared: {
        table: '12',
        method: 'modified-newton-nss',
        problem: { m: 30, q2: 31 },
        options: { innerTolerance: 0.4 },
        printed: { iterations: 7 },
        independent: { iterations: 7 },
        reason: 'sweeps',
      },
      columns:
        'problem.q1 options.alpha options.c caveat printed.innerIterations printed.residual independent.innerIterations independent.residual',
      rows: [
        [600, 8.0, 0.01, null, 51, 7.2568e-7, 50, 6.5964e-7],
        [600, 8.0, 1.0, 'complex-iterates', 55, 4.1958e-7, 54, 3.8679e-7],
        [800, 8.3, 0.01, null, 60, 3.0281e-7, 58, 2.5076e-7],
        [800, 8.0, 1.0, 'complex-iterates', 58, 3.8171e-7, 60, 2.4207e-7],
        [1000, 8.0, 0.01, null, 60, 4.8887e-7, 61, 3.8082e-7],
        [1000, 8.0, 1.0, 'complex-iterates', 63, 4.9682e-7, 62, 5.0919e-7],
      ],
    },
    {
      shared: {
        table: '12',
        method: 'modified-newton-hss',
        problem: { m: 30, q2: 31 },
        options: { innerTolerance: 0.4 },
        printed: { iterations: 7 },
        independent: { iterations: 7 },
        reason: 'sweeps',
      },
      columns:
        'problem.q1 options.alpha printed.innerIterations printed.residual independent.innerIterations independent.residual',
      rows: [
        [600, 3.6, 47, 3.8186e-7, 46, 4.7466e-7],
        [800, 3.5, 52, 4.919e-7, 51, 6.9747e-7],
        [1000, 4.4, 56, 6.7426e-7, 57, 7.0287e-7],
      ],
    },
    {
      shared: {
        table: '12',
        method: 'modified-newton-snss',
        problem: { m: 30, q2: 31 },
        options: { c: 0, omega: 0.9, innerTolerance: 0.4 },
        printed: { iterations: 6 },
        independent: { iterations: 6 },
        variants: { asPrinted: { iterations: 7 } },
        readings: ['new-half-step'],
      },
      columns:
        'problem.q1 options.alpha printed.innerIterations printed.residual independent.innerIterations independent.residual variants.asPrinted.innerIterations',
      rows: [
        [600, 4.1, 25, 9.285e-8, 25, 9.285e-8, 41],
        [800, 4.0, 24, 1.4485e-7, 24, 1.3319e-7, 39],
        [1000, 4.1, 23, 3.081e-8, 23, 3.081e-7, 36],
      ],
    },
  ],
};
