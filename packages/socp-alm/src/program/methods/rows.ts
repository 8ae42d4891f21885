import { flag, fraction, positive, positiveCount, type Method } from '@orthant/core/internal';
import type { Program } from '../setup';
import { augmentedLagrangian, type LagrangianParameters } from './augmented-lagrangian';
import { interiorPoint, type InteriorPointParameters } from './interior-point';
import { searchProgram } from './search';

export const interior: Method<Program, InteriorPointParameters> = {
  summary:
    'Primal-dual predictor-corrector steps with Nesterov-Todd scaling on a homogeneous embedding. It makes its own start.',
  recurrence:
    '\\begin{bmatrix} P & M^T \\\\ M & -W^2 \\end{bmatrix} \\begin{bmatrix} \\Delta x \\\\ \\Delta w \\end{bmatrix} = ' +
    'r + \\Delta\\tau \\begin{bmatrix} -c \\\\ d \\end{bmatrix}, \\quad W z = W^{-1} s, \\quad ' +
    'M = \\begin{bmatrix} A \\\\ G \\end{bmatrix}, \\quad d = \\begin{bmatrix} b \\\\ h \\end{bmatrix}',
  converges: 'The problem has a solution with multipliers, or a certificate that it is infeasible or unbounded.',
  reference:
    'Y. Nesterov, M. Todd, Primal-dual interior-point methods for self-scaled cones, 1998, doi:10.1137/S1052623495290209',
  parameters: {
    stepFraction: fraction(0.99, 'The share of the way to the boundary of the cones that a step goes.'),
    regularization: positive(
      1e-12,
      'The first shift of the diagonal of the equilibrated Newton matrix. It grows if a pivot fails.',
    ),
  },
  maxIterations: 300,
  patience: 50,
  iterate: (program, parameters, run) => searchProgram(program, (data) => interiorPoint(data, parameters, run), run),
};

export const lagrangian: Method<Program, LagrangianParameters> = {
  summary: 'The proximal method of multipliers with semismooth Newton steps. It starts from x0, y0 and z0.',
  recurrence:
    'x^+ = \\arg\\min_v \\tfrac12 v^T P v + c^T v + \\tfrac{\\rho}{2} \\|v - x\\|^2 + ' +
    '\\tfrac{1}{2\\alpha} \\|\\Pi(w + \\alpha (M v - d))\\|^2, \\quad w^+ = \\Pi(w + \\alpha (M x^+ - d))',
  converges: 'The problem has a solution with multipliers.',
  reference:
    'R. T. Rockafellar, Augmented Lagrangians and applications of the proximal point algorithm in convex programming, 1976, doi:10.1287/moor.1.2.97',
  parameters: {
    alpha: {
      type: 'number',
      above: 0,
      automatic: '1, or 1000 when multipliers are given',
      description: 'The first penalty, for the equilibrated problem.',
    },
    growth: { type: 'number', default: 4, atLeast: 1, description: 'The most that a pass multiplies the penalty by.' },
    alphaMax: positive(1e6, 'The largest penalty.'),
    maxNewtonSteps: positiveCount(3000, 'The most Newton steps in all.'),
    matrixFree: flag(false, 'Find Newton steps by conjugate gradients, with no factorization.'),
  },
  maxIterations: 500,
  patience: 100,
  iterate: (program, parameters, run) =>
    searchProgram(
      program,
      (data, start) => augmentedLagrangian(data, start, parameters, run),
      run,
      !parameters.matrixFree,
    ),
};
