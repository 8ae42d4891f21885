import type { PaperRecord } from '../blocks';

export const sadjadi2002: PaperRecord = {
  matches: 'Nothing can be compared, because the paper does not give the problem behind its table.',
  corrections: [
    'The gradient part of the search curve needs a cap, or the steps become tiny and even Rosenbrock’s problem is unsolved after 1000 iterations. With the cap and revised defaults the independent implementation solves 53 of the 55 MINPACK runs, against 41 as printed.',
    'Step 4 leaves out the scaling matrix that the proof relies on, and the printed constants break the paper’s own inequality between them.',
  ],
  omitted: 'All 24 runs of Table 1.',
  reasons: {},
};
