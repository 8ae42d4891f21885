import { seededRandom, type Bounds, type Evaluator, type Monitor } from '@orthant/core/internal';
import { add, type Matrix, type SparseMatrix } from '@orthant/linalg';
import { combine, valuesOf } from '@orthant/linalg/internal';
import { displaced, findPattern } from './detection';
import { Differences } from './differences';
import { denseLayout, sparseLayout, summaryLayout, type Layout } from './layout';
import { measureNoise } from './noise';
import { StepLengths } from './step-lengths';
import { checkJacobianInput, JacobianStructure, type CheckedJacobian, type JacobianInput } from './structure';

/**
 * The Jacobian at x, where fx = F(x), as a new matrix whose entries may be NaN or infinite. `central` asks for about
 * ten digits in place of seven, at four or more times the cost.
 */
export type JacobianSource = (x: Float64Array, fx: Float64Array, central?: boolean) => Matrix;

export interface ForeseeingSource extends JacobianSource {
  /** Whether a Jacobian near x takes an evaluation for every column. */
  isDense(x: Float64Array): boolean;
  /** The distance in each unknown over which f changes near x, as far as differences have shown. */
  lengths(x: Float64Array): Float64Array;
  /** The first step of a central difference in each unknown. The noise of f over it is the error of a column. */
  steps(x: Float64Array): Float64Array;
  /** Notes values of f from elsewhere. Near a root, they alone show how abruptly f responds. */
  meet(values: Float64Array): void;
  /** Measures the noise of f near x. If that is well above rounding, it lengthens the steps to suit and returns true. */
  adaptToNoise(x: Float64Array): boolean;
  /** Looks anew at x for entries that a detected pattern lacks. If there are any, it adds them and returns true. */
  widenPattern(x: Float64Array): boolean;
}

interface Detector extends JacobianSource {
  isDense(x: Float64Array): boolean;
  widenPattern(x: Float64Array): boolean;
}

/** From this many columns on, looking for a pattern costs less than one dense Jacobian. */
const DETECTION_ORDER = 100;
/** Searches that add nothing to a detected pattern, after which only `widenPattern` looks again. */
const FALSE_ALARMS = 2;
/** What looks like noise beyond this relative move of x is a kink, or a weak dependence. */
const MOST_BLUR = 1e-3;
/** From this blur on, it may also be a smooth feature that is narrow beside x, as a tide is in Unix time. */
const FEATURE_BLUR = 1e-9;

/** The relative move that tests a detected pattern, and the share of its terms by which curvature may spoil the test. */
const TEST_MOVE = 1e-7;
const TEST_SLACK = 1e-3;

/** Whether J predicts a small move of all the unknowns. If not, F has taken a branch that the pattern lacks. */
function explains(J: SparseMatrix, f: Evaluator, x: Float64Array, fx: Float64Array, bounds?: Bounds): boolean {
  const point = displaced(x, TEST_MOVE, bounds, seededRandom(77_003));
  const image = f(point);
  const move = combine(1, point, -1, x);
  for (let i = 0; i < J.rows; i++) {
    let error = image[i] - fx[i];
    let allowed = 1e-13 * Math.abs(fx[i]);
    for (let p = J.rowStart[i]; p < J.rowStart[i + 1]; p++) {
      const term = J.value[p] * move[J.col[p]];
      error -= term;
      allowed += TEST_SLACK * Math.abs(term);
    }
    if (Math.abs(error) > allowed) return false;
  }
  return true;
}

function differencing(f: Evaluator, layout: Layout, lengths: StepLengths, bounds?: Bounds): JacobianSource {
  const schemes: Differences[] = [];
  return (x, fx, central = false) =>
    (schemes[Number(central)] ??= new Differences(f, layout, central, bounds, lengths)).at(x, fx);
}

/** JᵀF and the norms of the columns of J, by differences that keep one column at a time. */
export function summarizeJacobian(
  f: Evaluator,
  x: Float64Array,
  fx: Float64Array,
  central: boolean,
  bounds?: Bounds,
): [products: Float64Array, norms: Float64Array] {
  const summary = valuesOf(
    new Differences(f, summaryLayout(fx, x.length), central, bounds, new StepLengths(x.length)).at(x, fx),
  );
  return [summary.subarray(0, x.length), summary.subarray(x.length)];
}

/** Differences on a pattern that is found at the first point, and widened when it proves incomplete. */
function detecting(
  f: Evaluator,
  { rows, cols }: CheckedJacobian,
  structure: JacobianStructure,
  lengths: StepLengths,
  bounds?: Bounds,
): Detector {
  let pattern: SparseMatrix | undefined;
  let source: JacobianSource | undefined;
  let falseAlarms = 0;
  const use = (detected: JacobianStructure['detected']): JacobianSource => {
    pattern = (structure.detected = detected)?.pattern;
    return (source = differencing(f, detected?.layout ?? denseLayout(rows, cols), lengths, bounds));
  };
  const adopt = (found: SparseMatrix | undefined): JacobianSource =>
    use(found ? { pattern: found, layout: sparseLayout(found) } : undefined);
  // A pattern from an earlier solve is checked as any other is. That a Jacobian was dense says nothing of this one.
  const sourceAt = (x: Float64Array): JacobianSource =>
    source ?? (structure.detected ? use(structure.detected) : adopt(findPattern(f, x, rows, bounds, true)));
  const isDense = (x: Float64Array): boolean => (sourceAt(x), !pattern);
  const widenPattern = (x: Float64Array): boolean => {
    if (!pattern) return false;
    const found = findPattern(f, x, rows, bounds, true);
    const union = found && add(pattern, found);
    const isWider = union?.col.length !== pattern.col.length;
    if (isWider) adopt(union);
    return isWider;
  };
  const checked: JacobianSource = (x, fx, central) => {
    const J = sourceAt(x)(x, fx, central);
    if (!pattern || falseAlarms >= FALSE_ALARMS || explains(J as SparseMatrix, f, x, fx, bounds)) return J;
    if (widenPattern(x)) return sourceAt(x)(x, fx, central);
    falseAlarms++;
    return J;
  };
  return Object.assign(checked, { isDense, widenPattern });
}

/**
 * Jacobians from the caller's function, or else by coloured or dense differences inside the bounds. A dense Jacobian
 * that cannot fit throws a `CapacityError` before its columns are evaluated.
 */
export function loadJacobian(
  f: Evaluator,
  checked: CheckedJacobian,
  structure: JacobianStructure,
  bounds?: Bounds,
  monitor?: Monitor,
): ForeseeingSource {
  const isBare = !checked.given && !checked.pattern;
  const { lengths } = structure;
  lengths.meetNewFunction();
  const detector =
    isBare && checked.cols >= DETECTION_ORDER ? detecting(f, checked, structure, lengths, bounds) : undefined;
  let source: JacobianSource | undefined = checked.given ?? detector;
  const counted: JacobianSource = (x, fx, central) => {
    monitor?.checkpoint();
    source ??= differencing(f, structure.layout(), lengths, bounds);
    const J = source(x, fx, central);
    if (monitor) monitor.stats.jacobians++;
    if (monitor?.structure.isLasting) structure.latest = J;
    return J;
  };
  const lengthsAt = (x: Float64Array): Float64Array => x.map((value, j) => lengths.length(j, value));
  const findsReach = (x: Float64Array): boolean => {
    const before = lengthsAt(x);
    lengths.doubtsAll = true;
    try {
      counted(x, f(x));
    } finally {
      lengths.doubtsAll = false;
    }
    return lengthsAt(x).some((length, j) => length !== before[j]);
  };
  const adaptToNoise = (x: Float64Array): boolean => {
    if (checked.given) return false;
    const measure = (): number => measureNoise(f, x, lengthsAt(x), bounds).blur;
    let blur = measure();
    if (blur > Math.max(10 * lengths.blur, FEATURE_BLUR) && findsReach(x)) blur = measure();
    if (!(blur > 10 * lengths.blur && blur < MOST_BLUR)) return false;
    lengths.blur = blur;
    return x.some((value, j) => lengths.isNoisy(j, value));
  };
  return Object.assign(counted, {
    isDense: detector?.isDense ?? (() => isBare),
    widenPattern: detector?.widenPattern ?? (() => false),
    lengths: lengthsAt,
    steps: (x: Float64Array) => x.map((value, j) => lengths.step(j, value, true)),
    meet(values: Float64Array): void {
      const met = (lengths.met ??= new Float64Array(values.length));
      for (let i = 0; i < met.length; i++) met[i] = Math.max(met[i], Math.abs(values[i]) || 0);
    },
    adaptToNoise,
  });
}

/** Checks, sets up and loads in one call, where nothing is to be kept. */
export function jacobianSource(
  f: Evaluator,
  input: JacobianInput & Partial<Bounds>,
  monitor?: Monitor,
): ForeseeingSource {
  const checked = checkJacobianInput(input);
  const { lower, upper } = input;
  return loadJacobian(f, checked, new JacobianStructure(checked), lower && upper && { lower, upper }, monitor);
}
