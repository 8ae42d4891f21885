import { defaultsOf, type Ending, type Method, type Run, type Steps, type Work } from '@orthant/core/internal';
import { augmentedLagrangian, type LagrangianParameters } from './augmented-lagrangian';
import { interiorPoint, type InteriorPointParameters } from './interior-point';
import { rescaled, searchProgram, searchRay, type Program } from './search';

const interior: Method<Program, InteriorPointParameters> = {
  summary:
    'Primal-dual predictor-corrector steps with Nesterov-Todd scaling on a homogeneous embedding. It makes its own start.',
  recurrence:
    '\\begin{bmatrix} P & M^T \\\\ M & -W^2 \\end{bmatrix} \\begin{bmatrix} \\Delta x \\\\ \\Delta w \\end{bmatrix} = ' +
    'r + \\Delta\\tau \\begin{bmatrix} -c \\\\ d \\end{bmatrix}, \\quad W z = W^{-1} s, \\quad ' +
    'M = \\begin{bmatrix} A \\\\ G \\end{bmatrix}, \\quad d = \\begin{bmatrix} b \\\\ h \\end{bmatrix}',
  converges: 'The problem has a solution with multipliers, or a certificate that it is infeasible or unbounded.',
  reference: 'Y. Nesterov, M. Todd, Primal-dual interior-point methods for self-scaled cones, 1998',
  parameters: {
    stepFraction: {
      type: 'number',
      default: 0.99,
      above: 0,
      below: 1,
      description: 'The share of the way to the boundary of the cones that a step goes.',
    },
    regularization: {
      type: 'number',
      default: 1e-12,
      above: 0,
      description: 'The first shift of the diagonal of the equilibrated Newton matrix. It grows if a pivot fails.',
    },
  },
  maxIterations: 300,
  patience: 50,
  iterate: (program, parameters, run) =>
    searchProgram(program, (data) => interiorPoint(data, parameters, run), { x: program.x0, w: program.w0 }),
};

const lagrangian: Method<Program, LagrangianParameters> = {
  summary: 'The proximal method of multipliers with semismooth Newton steps. It starts from x0, y0 and z0.',
  recurrence:
    'x^+ = \\arg\\min_v \\tfrac12 v^T P v + c^T v + \\tfrac{\\rho}{2} \\|v - x\\|^2 + ' +
    '\\tfrac{1}{2\\alpha} \\|\\Pi(w + \\alpha (M v - d))\\|^2, \\quad w^+ = \\Pi(w + \\alpha (M x^+ - d))',
  converges: 'The problem has a solution with multipliers.',
  reference:
    'R. T. Rockafellar, Augmented Lagrangians and applications of the proximal point algorithm in convex programming, 1976',
  parameters: {
    alpha: {
      type: 'number',
      above: 0,
      automatic: '1, or 1000 when multipliers are given',
      description: 'The first penalty, for the equilibrated problem.',
    },
    growth: { type: 'number', default: 4, atLeast: 1, description: 'The most that a pass multiplies the penalty by.' },
    alphaMax: { type: 'number', default: 1e6, above: 0, description: 'The largest penalty.' },
    maxNewtonSteps: { type: 'integer', default: 3000, atLeast: 1, description: 'The most Newton steps in all.' },
    matrixFree: {
      type: 'boolean',
      default: false,
      description: 'Find Newton steps by conjugate gradients, with no factorization.',
    },
  },
  maxIterations: 500,
  patience: 100,
  iterate: (program, parameters, run) =>
    searchProgram(program, (data, start) => augmentedLagrangian(data, start, parameters, run), {
      x: program.x0,
      w: program.w0,
    }),
};

/** A warm start that needs more Newton steps than this has lost to a fresh interior-point solve. */
const WARM_STEPS = 40;
const RESCUE_STEPS = 500;

function tryLagrangian(program: Program, changes: Partial<LagrangianParameters>, run: Run): Work<Ending> {
  const steps = lagrangian.iterate(program, { ...defaultsOf(lagrangian), ...changes }, run);
  return run.attempt('augmented-lagrangian', steps, lagrangian);
}

function tryInterior(program: Program, run: Run): Work<Ending> {
  return run.attempt('interior-point', interior.iterate(program, defaultsOf(interior), run), interior);
}

function tryRay(program: Program, run: Run): Work<Ending> {
  const steps = searchRay(program, (data) => interiorPoint(data, defaultsOf(interior), run));
  return run.attempt('interior-point', steps, interior);
}

/** The program, started from the best point so far. */
function resumed(program: Program, { best }: Run): Program {
  return best?.companion ? { ...program, x0: best.x.slice(), w0: best.companion.slice() } : program;
}

const auto: Method<Program> = {
  summary:
    'interior-point, again in other units if it stalls, then augmented-lagrangian from the best point. ' +
    'Given multipliers, a short run of augmented-lagrangian comes first. Where the factors cannot fit, it runs matrix-free.',
  parameters: {},
  *iterate(program, _, run): Steps {
    const warm = program.warm ? yield* tryLagrangian(program, { maxNewtonSteps: WARM_STEPS }, run) : undefined;
    if (warm?.certificate) return warm;
    const ending = yield* tryInterior(program, run);
    if (ending.certificate) return ending;
    if (ending.tooLarge) return yield* tryLagrangian(program, { matrixFree: true }, run);
    const rescues = [
      () => tryInterior(rescaled(program, resumed(program, run).x0), run),
      () => tryRay(program, run),
      () => tryLagrangian(resumed(program, run), { maxNewtonSteps: RESCUE_STEPS }, run),
    ];
    for (const rescue of rescues) {
      const other = yield* rescue();
      if (other.certificate) return other;
    }
    return ending;
  },
};

export const socpTable: {
  readonly auto: typeof auto;
  readonly 'interior-point': typeof interior;
  readonly 'augmented-lagrangian': typeof lagrangian;
} = { auto, 'interior-point': interior, 'augmented-lagrangian': lagrangian };
