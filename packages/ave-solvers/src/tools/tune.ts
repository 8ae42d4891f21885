import { InputError, type ParameterInfo, type Result } from '@orthant/core';
import { resolveOptions } from '@orthant/core/internal';
import { matrixNorm } from '@orthant/linalg';
import { checkEquation, type AveProblem } from '../problem';
import { loadEquation, withEntries } from '../setup';
import { aveMethods, solveAve, type AveOptions } from '../solve';

export interface AveTuning {
  /** The given options with the best parameters found, ready for `solveAve`. */
  readonly options: AveOptions;
  /** The solve with those options. */
  readonly result: Result;
  /** The iterations under the default parameters, or `undefined` if they do not converge. */
  readonly defaultIterations: number | undefined;
  /** How many solves the search made. */
  readonly trials: number;
}

/** The parameters that shape an iteration. Tolerances and limits only trade outer iterations for inner ones. */
const TUNABLE: readonly string[] = [
  'omega',
  'alpha',
  'shift',
  'theta',
  'tau',
  'gamma',
  'r',
  'relaxation',
  'acceleration',
  'diagonalFactor',
  'lowerFactor',
];
const SHIFTS: readonly string[] = ['omega', 'alpha', 'shift'];
/** Grid points along each axis, by the number of axes. */
const GRID: readonly number[] = [1, 33, 11, 6];
const FINEST_STEP = 1e-3;
const TRIAL_LIMIT = 1000;

/** Maps [0, 1] to a parameter's values. Shifts have the units of A, and are sampled more finely near 0. */
function axisOf(name: string, { below, atMost, above }: ParameterInfo, unit: number): (t: number) => number {
  const top = below ?? atMost;
  return (position) => {
    const t = Math.min(below === undefined ? 1 : 0.995, Math.max(above === undefined ? 0 : 0.005, position));
    return Number((top === undefined && SHIFTS.includes(name) ? 2 * unit * t ** 3 : (top ?? 2) * t).toPrecision(3));
  };
}

/** Iterations to the tolerance, with the last one counted by the part needed, so that the search sees a slope. */
function costOf({ converged, history = [], iterations, residual }: Result, tolerance: number): number {
  const logOf = (k: number): number => Math.log(Math.max(Number.MIN_VALUE, history.at(k)?.residual ?? NaN));
  if (converged)
    return iterations - (Math.min(0.999, (Math.log(tolerance) - logOf(-1)) / (logOf(-2) - logOf(-1))) || 0);
  const predicted = (iterations * (logOf(0) - Math.log(tolerance))) / (logOf(0) - Math.log(residual));
  return predicted > 0 ? Math.max(iterations + 1, predicted) : Infinity;
}

function unitOf(problem: AveProblem): number {
  const equation = withEntries(loadEquation(checkEquation(problem)));

  return matrixNorm(equation.A, 'infinity') + (equation.B ? matrixNorm(equation.B, 'infinity') : 1);
}

/**
 * Searches a method's parameters for the fewest iterations on one problem: a grid, then steps along each axis.
 * Parameters given in `options` stay fixed, and limits apply to each trial. The best values seldom carry over to
 * another problem, and the search may miss a narrow valley.
 */
export function tuneAve(problem: AveProblem, options: AveOptions): AveTuning {
  const { method, tolerance, maxIterations, signal } = resolveOptions(aveMethods, options);
  const given: Record<string, unknown> = { ...options };
  const { parameters } = aveMethods[method];
  const unused = { relaxation: !/^[sa]or$/.test(String(given.splitting)), acceleration: given.splitting !== 'aor' };
  const names = TUNABLE.filter(
    (name) => name in parameters && given[name] == null && !unused[name as keyof typeof unused],
  );
  if (names.length === 0) throw new InputError(`The method '${method}' has no free parameter to tune.`);

  let limit = Math.min(maxIterations, TRIAL_LIMIT);
  const attempt = (values: Record<string, number>): Result =>
    solveAve(problem, { ...options, ...values, maxIterations: limit, history: true } as AveOptions);
  const standard = attempt({});
  const unit = unitOf(problem);
  const seen = new Set<string>();
  const axes = names.map((name) => axisOf(name, parameters[name], unit));
  let best = { values: {}, cost: costOf(standard, tolerance) };
  let centre = { position: names.map(() => 0.5), cost: Infinity };
  if (standard.converged) limit = Math.min(limit, 2 * standard.iterations + 1);

  const improves = (position: number[]): boolean => {
    const values = Object.fromEntries(names.map((name, k) => [name, axes[k](position[k])]));
    if (signal?.aborted || seen.has(JSON.stringify(values))) return false;
    seen.add(JSON.stringify(values));
    const result = attempt(values);
    const cost = costOf(result, tolerance);
    if (cost < best.cost) best = { values, cost };
    if (!(cost < centre.cost)) return false;
    centre = { position, cost };
    if (result.converged) limit = Math.min(limit, result.iterations + 1);
    return true;
  };
  const points = GRID[names.length];
  for (let cell = 0; cell < points ** names.length; cell++) {
    improves(names.map((_, k) => (Math.floor(cell / points ** k) % points) / (points - 1)));
  }
  // The neighbours include the diagonal ones, since valleys seldom follow an axis.
  const moves = Array.from({ length: 3 ** names.length }, (_, cell) =>
    names.map((__, k) => (Math.floor(cell / 3 ** k) % 3) - 1),
  );
  for (let step = 0.5 / (points - 1); step > FINEST_STEP;) {
    if (!moves.some((move) => improves(centre.position.map((t, k) => t + step * move[k])))) step /= 2;
  }
  const tuned = { ...options, ...best.values } as AveOptions;
  return {
    options: tuned,
    result: solveAve(problem, tuned),
    defaultIterations: standard.converged ? standard.iterations : undefined,
    trials: seen.size + 2,
  };
}
