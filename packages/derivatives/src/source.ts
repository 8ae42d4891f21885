import { checkFunction, isAbsent, seededRandom, type Evaluator, type Monitor } from '@orthant/core/internal';
import {
  add,
  DenseMatrix,
  toMatrix,
  toSparse,
  type Matrix,
  type MatrixInput,
  type SparseMatrix,
} from '@orthant/linalg';
import { asMatrix, checkShape, combine, compact, valuesOf, withValues } from '@orthant/linalg/internal';
import { displaced, findPattern } from './detection';
import { Differences } from './differences';
import { denseLayout, sparseLayout, summaryLayout, type Layout } from './layout';
import type { Box, JacobianFunction } from './types';

export interface JacobianSettings extends Box {
  readonly rows: number;
  readonly cols: number;
  readonly jacobian?: JacobianFunction | null;
  readonly sparsity?: MatrixInput | null;
  /** What error messages call the caller's function. The default is `jacobian`. */
  readonly name?: string;
  /** What they call the pattern. The default is `sparsity`. */
  readonly sparsityName?: string;
}

/**
 * The Jacobian at x, where fx = F(x), as a new matrix whose entries may be NaN or infinite. `central` asks for about
 * ten digits in place of seven, at four or more times the cost.
 */
export type JacobianSource = (x: Float64Array, fx: Float64Array, central?: boolean) => Matrix;

export interface ForeseeingSource extends JacobianSource {
  /** Whether a Jacobian near x takes an evaluation for every column. */
  isDense(x: Float64Array): boolean;
}

/** From this many columns on, looking for a pattern costs less than one dense Jacobian. */
const DETECTION_ORDER = 100;
/** Searches that add nothing to a detected pattern, after which it is no longer doubted. */
const FALSE_ALARMS = 2;

export function toPattern(sparsity: MatrixInput, rows: number, cols: number, name: string = 'sparsity'): SparseMatrix {
  const pattern = toMatrix(sparsity, name);
  checkShape(pattern, name, rows, cols);
  return toSparse(pattern);
}

/** The caller's function, with its result checked and never shared with the caller. */
export function toJacobian(input: unknown, name: string, rows: number, cols: number): (x: Float64Array) => Matrix {
  checkFunction(input, name);
  return (x) => {
    const given = (input as JacobianFunction)(x.slice());
    const J = asMatrix(given, `${name}(x)`);
    checkShape(J, `${name}(x)`, rows, cols);
    const own = Array.isArray(given) ? valuesOf(J) : valuesOf(J).slice();
    return J instanceof DenseMatrix ? compact(new DenseMatrix(rows, cols, own)) : withValues(J, own);
  };
}

/** Whether J predicts a small move of all the unknowns. If not, F has taken a branch that the pattern lacks. */
function explains(J: SparseMatrix, f: Evaluator, x: Float64Array, fx: Float64Array, box: Box): boolean {
  const point = displaced(x, 1e-7, box, seededRandom(77_003));
  const image = f(point);
  const move = combine(1, point, -1, x);
  for (let i = 0; i < J.rows; i++) {
    let error = image[i] - fx[i];
    let allowed = 1e-13 * Math.abs(fx[i]);
    for (let p = J.rowStart[i]; p < J.rowStart[i + 1]; p++) {
      const term = J.value[p] * move[J.col[p]];
      error -= term;
      allowed += 1e-3 * Math.abs(term);
    }
    if (Math.abs(error) > allowed) return false;
  }
  return true;
}

function differencing(f: Evaluator, layout: Layout, box: Box): JacobianSource {
  const schemes: Differences[] = [];
  return (x, fx, central = false) => (schemes[Number(central)] ??= new Differences(f, layout, central, box)).at(x, fx);
}

/** JᵀF and the norms of the columns of J, by differences that keep one column at a time. */
export function summarizeJacobian(
  f: Evaluator,
  x: Float64Array,
  fx: Float64Array,
  central: boolean,
  box: Box,
): [products: Float64Array, norms: Float64Array] {
  const summary = valuesOf(new Differences(f, summaryLayout(fx, x.length), central, box).at(x, fx));
  return [summary.subarray(0, x.length), summary.subarray(x.length)];
}

/** Differences on a pattern that is found at the first point, and widened when it proves incomplete. */
function detecting(f: Evaluator, settings: JacobianSettings): ForeseeingSource {
  const { rows, cols } = settings;
  let pattern: SparseMatrix | undefined;
  let source: JacobianSource | undefined;
  let falseAlarms = 0;
  const adopt = (found: SparseMatrix | undefined): JacobianSource => {
    pattern = found;
    return (source = differencing(f, found ? sparseLayout(found) : denseLayout(rows, cols), settings));
  };
  const sourceAt = (x: Float64Array): JacobianSource => source ?? adopt(findPattern(f, x, rows, settings, true));
  const isDense = (x: Float64Array): boolean => (sourceAt(x), !pattern);
  const checked: JacobianSource = (x, fx, central) => {
    const J = sourceAt(x)(x, fx, central);
    if (!pattern || falseAlarms >= FALSE_ALARMS || explains(J as SparseMatrix, f, x, fx, settings)) return J;
    const found = findPattern(f, x, rows, settings, true);
    const union = found && add(pattern, found);
    if (union?.col.length !== pattern.col.length) return adopt(union)(x, fx, central);
    falseAlarms++;
    return J;
  };
  return Object.assign(checked, { isDense });
}

/**
 * Jacobians from the caller's function, or else by coloured or dense differences. A dense Jacobian that cannot fit
 * throws a `CapacityError` before its columns are evaluated.
 */
export function jacobianSource(f: Evaluator, settings: JacobianSettings, monitor?: Monitor): ForeseeingSource {
  const { rows, cols, jacobian, sparsity, name = 'jacobian', sparsityName } = settings;
  const pattern = isAbsent(sparsity) ? undefined : toPattern(sparsity as MatrixInput, rows, cols, sparsityName);
  const isBare = jacobian == null && !pattern;
  const detector = isBare && cols >= DETECTION_ORDER ? detecting(f, settings) : undefined;
  let source: JacobianSource | undefined = jacobian == null ? detector : toJacobian(jacobian, name, rows, cols);
  const counted: JacobianSource = (x, fx, central) => {
    monitor?.checkpoint();
    source ??= differencing(f, pattern ? sparseLayout(pattern) : denseLayout(rows, cols), settings);
    const J = source(x, fx, central);
    if (monitor) monitor.stats.jacobians++;
    return J;
  };
  return Object.assign(counted, { isDense: detector?.isDense ?? (() => isBare) });
}
