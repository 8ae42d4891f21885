import { generate } from '@orthant/testproblems';
import {
  absoluteValueEquation,
  bratuCube,
  bratuSystem,
  denseNoise,
  gramLcp,
  gridMatrix,
  linearSystem,
  meanVariance,
  obstacleLcp,
  poissonSystem,
  trussMatrix,
  waveFit,
  type Instance,
} from './instances';
import { americanPut, predictiveControl } from './sequences';

export interface Workload {
  readonly title: string;
  /** One timed run solves them all. */
  instances(): Instance[];
  /** Each instance is close to the one before, so Orthant solves them through one workspace. */
  readonly sequence?: boolean;
  /** Peers in python/peers.py or Brennan-Schwartz, and the most that our time should be over the fastest one's. */
  readonly native?: { readonly peers: readonly string[]; readonly target: number };
  /** Packages in npm.ts, each with the most that our time should be over its own. */
  readonly npm?: Readonly<Record<string, number>>;
}

const CONVECTION = { lower: -1.5, upper: -0.5 } as const;
const SICONOS: readonly string[] = ['Siconos PGS', 'Siconos Lemke', 'Siconos Newton'];

export const workloads: Readonly<Record<string, Workload>> = {
  'dense-lu': {
    title: 'Dense LU, n = 1000',
    instances: () => [linearSystem(denseNoise(1000, 11))],
    native: { peers: ['LAPACK'], target: 2.5 },
    npm: { 'ml-matrix': 0.1 },
  },
  'cholesky-2d': {
    title: 'Cholesky, 300 × 300 grid',
    instances: () => [linearSystem(gridMatrix(300))],
    native: { peers: ['CHOLMOD', 'SuperLU'], target: 0.8 },
  },
  'cholesky-3d': {
    title: 'Cholesky, 30 × 30 × 30 grid',
    instances: () => [linearSystem(gridMatrix(30, { dimensions: 3 }))],
    native: { peers: ['CHOLMOD'], target: 1 },
  },
  'sparse-lu': {
    title: 'Sparse LU, 300 × 300 grid',
    instances: () => [linearSystem(gridMatrix(300, CONVECTION))],
    native: { peers: ['UMFPACK', 'SuperLU'], target: 0.8 },
  },
  'poisson-2d': {
    title: 'Poisson, 1000 × 1000 grid',
    instances: () => [poissonSystem(1000, 2)],
    native: { peers: ['hypre BoomerAMG'], target: 1.5 },
  },
  'poisson-3d': {
    title: 'Poisson, 100 × 100 × 100 grid',
    instances: () => [poissonSystem(100, 3)],
    native: { peers: ['PETSc CG with ICC'], target: 1.5 },
  },
  'ave-weak-3d': {
    title: 'AVE, weakly dominant, 60 × 60 × 60 grid',
    instances: () => [
      absoluteValueEquation(
        gridMatrix(60, { dimensions: 3, diagonal: 7 }),
        Float64Array.from({ length: 60 ** 3 }, (_, i) => Math.sin((40 * i) / 60 ** 3) + 0.3),
      ),
    ],
    native: { peers: ['Newton on PETSc CG'], target: 1 },
  },
  'cholesky-truss': {
    title: 'Cholesky, irregular truss, n = 24,000',
    instances: () => [linearSystem(trussMatrix(8000, 0.085, 16))],
    native: { peers: ['CHOLMOD'], target: 2 },
  },
  tridiagonal: {
    title: 'Tridiagonal, n = 1,000,000',
    instances: () => [linearSystem(gridMatrix(1e6, { dimensions: 1, lower: -1.2, diagonal: 2.5, upper: -0.8 }))],
    native: { peers: ['LAPACK band'], target: 5 },
  },
  'ave-million': {
    title: 'AVE, n = 1,000,000',
    instances: () => [absoluteValueEquation(gridMatrix(1000, { ...CONVECTION, diagonal: 6 }))],
    native: { peers: ['SciPy Newton-Jacobi'], target: 0.6 },
  },
  'ave-dense': {
    title: 'AVE, dense, n = 1000',
    instances: () => [absoluteValueEquation(denseNoise(1000, 12, 10))],
    native: { peers: ['Newton on LAPACK'], target: 0.6 },
  },
  'lcp-dense': {
    title: 'LCP, dense, n = 1000',
    instances: () => [gramLcp(1000, 13)],
    native: { peers: SICONOS, target: 0.6 },
  },
  'lcp-small': {
    title: '1000 LCPs, n = 24',
    instances: () => Array.from({ length: 1000 }, (_, k) => gramLcp(24, 100 + k)),
    native: { peers: SICONOS, target: 1 },
    npm: { quadprog: 1 },
  },
  'lcp-obstacle': {
    title: 'Obstacle LCP, n = 40,000',
    instances: () => [obstacleLcp(200)],
    native: { peers: ['Active set on SuperLU'], target: 0.08 },
  },
  bratu: {
    title: 'Bratu, n = 40,000',
    instances: () => [bratuSystem(200)],
    native: { peers: ['SciPy newton_krylov', 'Newton on SuperLU'], target: 0.5 },
  },
  'bratu-3d': {
    title: 'Bratu, 60 × 60 × 60 grid',
    instances: () => [bratuCube(60)],
    native: { peers: ['SciPy newton_krylov'], target: 1 },
  },
  'american-put': {
    title: 'American put, 200 steps, n = 2000',
    instances: () => americanPut(2000, 200),
    sequence: true,
    native: { peers: ['Brennan-Schwartz'], target: 10 },
  },
  'predictive-control': {
    title: 'Model-predictive control, 100 steps, n = 360',
    instances: () => predictiveControl(6, 20, 100),
    sequence: true,
    native: { peers: ['OSQP'], target: 1 },
  },
  'dense-lu-small': {
    title: 'Dense LU, n = 200',
    instances: () => [linearSystem(denseNoise(200, 14))],
    npm: { 'ml-matrix': 1, mathjs: 1 },
  },
  'sparse-lu-small': {
    title: 'Sparse LU, 50 × 50 grid',
    instances: () => [linearSystem(gridMatrix(50, CONVECTION))],
    npm: { mathjs: 1 },
  },
  'lcp-medium': {
    title: 'LCP, dense, n = 300',
    instances: () => [gramLcp(300, 15)],
    npm: { quadprog: 1, 'scs-solver': 1 },
  },
  fit: { title: 'Curve fit, 5000 points', instances: () => [waveFit(5000)], npm: { 'ml-levenberg-marquardt': 1 } },
  transport: {
    title: 'Transport LP, n = 10,000',
    instances: () => [generate('transport', { m: 100 })],
    npm: { highs: 1 },
  },
  'transport-small': {
    title: 'Transport LP, n = 900',
    instances: () => [generate('transport', { m: 30 })],
    npm: { highs: 1, 'scs-solver': 1 },
  },
  'portfolio-qp': {
    title: 'Portfolio QP, n = 300',
    instances: () => [meanVariance(300)],
    npm: { highs: 1, 'scs-solver': 1 },
  },
  portfolio: {
    title: 'Portfolio SOCP, n = 1000',
    instances: () => [generate('portfolio', { n: 1000 })],
    npm: { 'scs-solver': 1 },
  },
  friction: {
    title: 'Friction SOCP, n = 3000',
    instances: () => [generate('friction-cone', { n: 1000 })],
    npm: { 'scs-solver': 1 },
  },
};
