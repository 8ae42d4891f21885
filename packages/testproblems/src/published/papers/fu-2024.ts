import type { PaperRecord } from '../blocks';

export const fu2024: PaperRecord = {
  matches:
    'With the target re-anchored at each iterate, x and y agree in both examples and the count in the first. In Table 1, 24 of 25 counts lie in the range that five seeds give; those are marked reproduced.',
  corrections: [
    'The printed method does not converge, because its kernel direction is twice a Newton step. Orthant halves it by default.',
    'The printed counts need a target built from the current iterate and not from the start. Along the printed path, the first example takes 138 steps instead of 14.',
    'Neither printed b admits a nonnegative solution; b = A x0 is used. The first example’s printed s does not satisfy x s = w, and the second example needs a nonzero c.',
    'Real markets have zero weights, for which the paper’s θ is zero.',
  ],
  reasons: {
    're-anchored': 'The target is rebuilt from the current iterate at every step.',
    'theta-unstated': 'The paper gives no θ for this example. With 0.1 the solution agrees and the count is one lower.',
    'random-data': 'The paper’s random data are not available, and five seeds all give a slightly higher count.',
    'printed-s': 'The printed s is not a solution, though x, y and the count agree.',
    printedPathKernel: 'The method as printed, stopped after 600 steps.',
    printedPathClassical: 'The printed path with the classical Newton direction.',
    printedPathHalfKernel: 'The printed path with half the kernel direction.',
  },
  shared: {
    method: 'kernel-full-newton',
    options: { direction: 'kernel', path: 're-anchored', tolerance: 0.0001, safeguard: false },
    independent: { converged: true },
    variants: {
      printedPathKernel: { converged: false, iterations: 600 },
      printedPathClassical: { converged: true },
      printedPathHalfKernel: { converged: true },
    },
  },
  blocks: [
    {
      shared: { table: 'text', options: { theta: 0.1 } },
      columns:
        'problem.id printed.iterations printed.x printed.details.y printed.details.s independent.iterations independent.residual independent.x independent.details.y independent.details.s variants.printedPathClassical.iterations variants.printedPathHalfKernel.iterations reason readings',
      // prettier-ignore
      rows: [
        ['weighted-4x7', 14, [1.54, 0.85, 1.46, 0.68, 3.04, 10.6, 2.0], [0.12, 0.06, -0.15, 0], [1.06, 1.45, 0.43, 1.4, 0.38, 0.35, 0.28], 14, 7.79e-5, [1.54177, 0.848507, 1.45836, 0.684774, 3.04329, 10.599, 2.00647], [0.118953, 0.0641781, -0.154511, -0.0015491], [0.648606, 1.17857, 0.685713, 1.4604, 0.328583, 0.0943475, 0.498412], 138, 138, null, ['re-anchored', 'printed-s']],
        ['weighted-8x10', 11, [0.76, 1.85, 1.38, 0.77, 4.59, 4.86, 2.25, 2.74, 1.47, 4.9], [1.18, 1.25, 0.73, 0.98, -0.07, 1.53, 1.24, 1.38], [2.61, 3.24, 3.63, 11.74, 0.87, 3.6, 2.66, 4.38, 3.4, 0.41], 10, 4.09e-5, [0.76506, 1.84792, 1.37619, 0.766543, 4.58817, 4.86688, 2.25442, 2.74146, 1.47417, 4.90034], [1.1757, 1.2506, 0.727201, 0.983429, -0.0660557, 1.52859, 1.24588, 1.37872], [2.61417, 3.2469, 3.63322, 11.741, 0.871806, 3.59573, 2.66144, 4.37721, 3.39174, 0.408135], 120, 120, 'theta-unstated', ['re-anchored']],
      ],
    },
    {
      shared: { table: '1', problem: { id: 'weighted-random', seed: 12345 }, readings: ['re-anchored'] },
      columns:
        'problem.m problem.n options.theta printed.iterations independent.iterations independent.residual independent.details.rangeOverFiveSeeds variants.printedPathClassical.iterations variants.printedPathHalfKernel.iterations reason',
      rows: [
        [6, 12, 0.05, 13, 13, 1.34e-5, [12, 13], 194, 194, null],
        [6, 12, 0.075, 10, 10, 3.23e-6, [10, 10], 128, 128, null],
        [6, 12, 0.1, 8, 8, 8.73e-5, [8, 8], 95, 95, null],
        [6, 12, 0.125, 8, 8, 4.18e-5, [8, 8], 75, 75, null],
        [6, 12, 0.15, 8, 9, 4.79e-5, [8, 9], 62, 62, null],
        [16, 72, 0.05, 13, 13, 7.74e-5, [13, 13], 228, 228, null],
        [16, 72, 0.075, 10, 10, 1.87e-5, [10, 10], 150, 150, null],
        [16, 72, 0.1, 9, 9, 7.03e-5, [9, 9], 112, 112, null],
        [16, 72, 0.125, 9, 9, 7.57e-5, [9, 9], 88, 88, null],
        [16, 72, 0.15, 11, 11, 9.04e-5, [11, 11], 73, 73, null],
        [26, 182, 0.05, 14, 14, 5.31e-6, [14, 14], 246, 246, null],
        [26, 182, 0.075, 10, 10, 4.81e-5, [10, 10], 162, 162, null],
        [26, 182, 0.1, 10, 10, 4.07e-5, [10, 10], 121, 121, null],
        [26, 182, 0.125, 10, 10, 7.76e-5, [10, 10], 95, 95, null],
        [26, 182, 0.15, 13, 14, 8.38e-5, [13, 14], 79, 79, null],
        [36, 342, 0.05, 14, 14, 7.95e-6, [14, 14], 254, 254, null],
        [36, 342, 0.075, 10, 10, 7.21e-5, [10, 10], 168, 168, null],
        [36, 342, 0.1, 10, 10, 6.1e-5, [10, 10], 124, 124, null],
        [36, 342, 0.125, 11, 11, 5.51e-5, [11, 11], 99, 99, null],
        [36, 342, 0.15, 16, 15, 9.97e-5, [15, 17], 81, 81, null],
        [46, 522, 0.05, 14, 14, 1.54e-5, [14, 14], 267, 267, null],
        [46, 522, 0.075, 11, 11, 1.15e-5, [11, 11], 176, 176, null],
        [46, 522, 0.1, 11, 11, 3.57e-5, [11, 11], 131, 131, null],
        [46, 522, 0.125, 12, 12, 5.75e-5, [12, 12], 103, 103, null],
        [46, 522, 0.15, 19, 20, 9.61e-5, [20, 21], 85, 85, 'random-data'],
      ],
    },
  ],
};
