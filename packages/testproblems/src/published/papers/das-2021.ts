import type { PaperRecord } from '../blocks';

export const das2021: PaperRecord = {
  matches:
    'Of the 216 numbers in Table 1, 212 agree to one unit in the last digit, including z, w and the potential in all twelve rows.',
  corrections: [
    'The table comes from a line search whose first exponent is 1, although the text says 0, and its potential is the one before each step.',
    'The rows numbered 21 to 24 are iterations 20 to 23, and those numbered 83 to 86 are 81 to 84. Four entries of the directions carry the wrong sign.',
    'κ > n is not enough at a degenerate solution. With the paper’s κ = 5 its own example stalls; κ = 2n + 1 with a larger radius solves it in 44 iterations.',
  ],
  reasons: {
    'first-exponent':
      'The line search starts at exponent 1, and the run is cut off at the iteration that the row shows.',
    sign: 'One entry of the printed direction has the wrong sign.',
    'small-kappa':
      'The iterates approach the printed limit, but with κ = 5 the gap is still 7.6e-4 after 20000 iterations.',
  },
  shared: {
    method: 'potential-reduction',
    problem: { id: 'das-4' },
    options: { kappa: 5, radius: 0.5, backtrack: 0.5, sigma: 0.2, firstExponent: 1, tolerance: 1e-5, polish: false },
    independent: { converged: false },
    measure: 'x',
  },
  blocks: [
    {
      shared: { table: '1' },
      columns:
        'options.maxIterations printed.details.row printed.x printed.details.w printed.details.potentialBefore independent.iterations independent.x independent.details.w independent.details.potentialBefore readings',
      // prettier-ignore
      rows: [
        [1, 1, [3.78, 1.97, 1.92, 2.03], [0.819, 1.128, 20.166, 20.249], 13.0076, 1, [3.78463, 1.96609, 1.91776, 2.02832], [0.818533, 1.12754, 20.1664, 20.2491], 13.0076, ['first-exponent']],
        [2, 2, [3.49, 1.79, 2.01, 1.93], [0.707, 1.237, 18.035, 18.898], 12.9195, 2, [3.49438, 1.78751, 2.01187, 1.93233], [0.706866, 1.23733, 18.0346, 18.898], 12.9195, ['first-exponent', 'sign']],
        [3, 3, [3.18, 1.5, 2.09, 1.85], [0.678, 1.256, 15.662, 17.468], 12.8631, 3, [3.17756, 1.49977, 2.0878, 1.84592], [0.677785, 1.25593, 15.6623, 17.4683], 12.8631, ['first-exponent']],
        [4, 4, [2.91, 1.28, 2.19, 1.71], [0.626, 1.265, 13.752, 16.155], 12.8081, 4, [2.90893, 1.28297, 2.18605, 1.70516], [0.625959, 1.26525, 13.7523, 16.1548], 12.8081, ['first-exponent']],
        [20, 21, [1.485, 0.278, 2.485, 0.619], [0.208, 0.896, 3.749, 9.076], 12.3258, 20, [1.48545, 0.27771, 2.48456, 0.618676], [0.207737, 0.895504, 3.74947, 9.0759], 12.3258, ['first-exponent']],
        [21, 22, [1.45, 0.258, 2.304, 0.694], [0.192, 0.807, 3.208, 9.189], 12.3105, 21, [1.4498, 0.25802, 2.30422, 0.6942], [0.19178, 0.806638, 3.20842, 9.18918], 12.3105, ['first-exponent']],
        [22, 23, [1.419, 0.238, 2.471, 0.549], [0.181, 0.839, 3.275, 8.755], 12.2827, 22, [1.41923, 0.237971, 2.47103, 0.549461], [0.181261, 0.839228, 3.27542, 8.75536], 12.2827, ['first-exponent']],
        [23, 24, [1.39, 0.222, 2.301, 0.616], [0.168, 0.75, 2.802, 8.873], 12.2685, 23, [1.38959, 0.221924, 2.30148, 0.616425], [0.16767, 0.750234, 2.80181, 8.87332], 12.2685, ['first-exponent']],
        [81, 83, [1.0177, 0.0097, 2.0521, 0.0269], [0.008, 0.071, 0.167, 7.0457], 11.7529, 81, [1.01772, 0.00973731, 2.05212, 0.0268808], [0.00798753, 0.0710113, 0.167036, 7.04566], 11.7529, ['first-exponent', 'sign']],
        [82, 84, [1.0173, 0.0095, 2.0539, 0.0254], [0.0078, 0.0715, 0.1671, 7.0408], 11.7518, 82, [1.01733, 0.00951288, 2.05393, 0.0254457], [0.00781555, 0.0715605, 0.167112, 7.04083], 11.7519, ['first-exponent', 'sign']],
        [83, 85, [1.0171, 0.0093, 2.0503, 0.0258], [0.0077, 0.0685, 0.1609, 7.0437], 11.7508, 83, [1.01706, 0.00937133, 2.05035, 0.0258565], [0.00768804, 0.0685208, 0.160971, 7.04374], 11.7509, ['first-exponent', 'sign']],
        [84, 86, [1.0166, 0.0091, 2.0521, 0.0245], [0.0075, 0.0691, 0.1612, 7.0391], 11.7499, 84, [1.01669, 0.00916105, 2.05216, 0.0244662], [0.00752726, 0.0690982, 0.161199, 7.03906], 11.7499, ['first-exponent']],
      ],
    },
    {
      shared: {
        table: 'text',
        options: { maxIterations: 20000 },
        reason: 'small-kappa',
        caveat: 'rounding-dependent',
        readings: ['first-exponent'],
      },
      columns: 'printed.x independent.iterations independent.x independent.residual',
      rows: [[[1, 0, 2, 0], 20000, [1.00003, 1.37258e-5, 2.00009, 3.6088e-5], 7.62125e-4]],
    },
  ],
};
