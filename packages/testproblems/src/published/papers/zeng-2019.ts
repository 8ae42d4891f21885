import type { PaperRecord } from '../blocks';

export const zeng2019: PaperRecord = {
  matches:
    'The count agrees in 13 of 22 cells: 8 of 11 for Newton’s method and 5 of 11 for the fractional model. The final residual also agrees in six Newton cells and in no fractional one.',
  corrections: [
    'Step 5 must limit the fractional term with the new radius. With the old one, the model’s pole can fall inside the trust region.',
    'The reported advantage did not appear: the fractional model took 135 trials in all and Newton’s method 111, against the printed 80 and 110.',
    'Three test functions are printed in other than their usual form. The cells use the printed forms.',
  ],
  reasons: {
    trials: 'Iterations count every trial step, including the rejected ones.',
    'accepted-steps': 'Here the printed count equals the number of accepted steps.',
    unexplained: 'No reading of the radius rules or the subproblem that was tried gives the printed count.',
  },
  shared: {
    table: '4.1',
    options: { tolerance: 1e-5, initialRadius: 1 },
    independent: { converged: true },
    readings: ['trials'],
  },
  blocks: [
    {
      shared: { method: 'fractional' },
      columns:
        'problem.id problem.n problem.factor printed.iterations printed.residual independent.iterations independent.evaluations independent.residual independent.details.acceptedSteps reason',
      rows: [
        ['powell-trap-printed', 2, null, 10, 2.3534e-6, 53, 54, 4.6234e-6, 37, 'unexplained'],
        ['circle-exponential', 2, null, 4, 5.4746e-6, 5, 6, 5.8094e-10, 5, 'unexplained'],
        ['cubic-sine-printed', 2, null, 6, 3.8802e-11, 9, 10, 3.253e-10, 6, 'unexplained'],
        ['rosenbrock', 2, null, 12, 2.096e-7, 18, 19, 6.5503e-10, 13, 'unexplained'],
        ['reciprocal-exponential', 3, null, 5, 2.4408e-6, 5, 6, 7.2402e-11, 5, null],
        ['three-quadrics-printed', 3, null, 3, 3.9171e-6, 3, 4, 3.056e-6, 3, null],
        ['cosine-exponential', 3, null, 6, 7.5617e-10, 6, 7, 1.5755e-9, 6, null],
        ['powell-singular', 4, null, 10, 9.1895e-6, 10, 11, 9.0722e-6, 10, null],
        ['logarithmic', 30, null, 4, 3.0986e-8, 4, 5, 6.121e-6, 4, null],
        ['brown-almost-linear', 30, 3, 15, 3.8521e-8, 10, 11, 7.054e-7, 10, 'unexplained'],
        ['penalty', 30, null, 5, 5.3536e-7, 12, 13, 8.1816e-6, 6, 'unexplained'],
      ],
    },
    {
      shared: { method: 'dogleg' },
      columns:
        'problem.id problem.n problem.factor printed.iterations printed.residual independent.iterations independent.evaluations independent.residual independent.details.acceptedSteps reason',
      rows: [
        ['powell-trap-printed', 2, null, 25, 2.6327e-15, 35, 36, 2.4075e-33, 25, 'accepted-steps'],
        ['circle-exponential', 2, null, 5, 6.9e-10, 5, 6, 6.7207e-10, 5, null],
        ['cubic-sine-printed', 2, null, 8, 7.6723e-6, 8, 9, 7.6723e-6, 5, null],
        ['rosenbrock', 2, null, 19, 2.2204e-15, 14, 15, 0, 11, 'unexplained'],
        ['reciprocal-exponential', 3, null, 7, 6.0515e-9, 7, 8, 6.0515e-9, 5, null],
        ['three-quadrics-printed', 3, null, 4, 2.0143e-11, 4, 5, 2.0142e-11, 4, null],
        ['cosine-exponential', 3, null, 6, 1.6409e-9, 6, 7, 1.6409e-9, 6, null],
        ['powell-singular', 4, null, 11, 3.4467e-6, 11, 12, 2.8976e-6, 11, null],
        ['logarithmic', 30, null, 6, 3.6565e-10, 6, 7, 3.6565e-10, 6, null],
        ['brown-almost-linear', 30, 3, 14, 9.7796e-6, 10, 11, 1.2293e-7, 10, 'unexplained'],
        ['penalty', 30, null, 5, 4.5e-6, 5, 6, 4.5e-6, 5, null],
      ],
    },
  ],
};
