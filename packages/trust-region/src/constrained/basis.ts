// Which constraints and bounds hold a point of a small program, and which unknowns they determine.
import type { Work } from '@orthant/core/internal';
import { identity, norm2, scale, submatrix, toDense, transpose, type DenseMatrix } from '@orthant/linalg';
import { addTerms, axpy, dot, magnitudes, PivotedQr, range, scaled, times } from '@orthant/linalg/internal';
import { denseQpWork } from '@orthant/steps/internal';
import { rowOf, scaledAt } from './scaled';
import type { Linearized } from './points';
import type { Program } from './setup';

export interface Basis {
  /** Independent constraints that bind, and as many unknowns, which follow the others so as to keep them. */
  readonly rows: readonly number[];
  readonly basic: readonly number[];
  /** The other unknowns, but for those that are pressed on a bound. */
  readonly free: readonly number[];
  /** The inequalities among the rows whose multipliers are too faint to rule out a way off them. */
  readonly loose: readonly number[];
  readonly multipliers: Float64Array;
  readonly units: Float64Array;
  /** What gives each constraint a gradient of length 1 in those units. */
  readonly weights: Float64Array;
}

/** Gradients of length 1 that are this near to dependent differ only by the errors of differences. */
const DEPENDENT = 1e-7;
/** A multiplier below this share of the terms that it balances may be an error of forward differences. */
const FAINT = 1e-5;
/** An unknown on a bound can follow only one way, so it is basic only if no other will do. */
const ON_BOUND = 1e-3;

/** Goes through the rows in order, and keeps each that is independent of those kept, on these columns. */
function independentRows(J: DenseMatrix, rows: readonly number[], columns: readonly number[]): number[] {
  const spanned: Float64Array[] = [];
  return rows.filter((i) => {
    const rest = Float64Array.from(columns, (j) => J.get(i, j));
    const length = norm2(rest);
    for (let pass = 0; pass < 2; pass++) for (const unit of spanned) axpy(-dot(rest, unit), unit, rest);
    return norm2(rest) > DEPENDENT * length && spanned.push(scaled(1 / norm2(rest), rest)) > 0;
  });
}

/**
 * The multipliers come from projecting −∇f on the directions that the binding constraints allow, which gives signs
 * that are right and a set that is independent, even at a degenerate vertex. An inequality binds if it is within
 * `nearness` of its scale.
 */
export function* basisAt(program: Program, point: Linearized, nearness: number): Work<Basis | undefined> {
  const { x, c } = point;
  const { equalities, bounds } = program;
  const all = Array.from(range(x.length));
  const units = program.unitsAt(x);
  const { gradient, J, weights } = scaledAt(point, units);
  const scales = program.scalesAt(point);
  const movable = all.filter((j) => !bounds || bounds.lower[j] < bounds.upper[j]);
  const equal = independentRows(J, Array.from(range(equalities)), movable);
  const binding = [...c.keys()].filter((i) => i >= equalities && c[i] >= -nearness * scales[i]);
  const size = norm2(gradient) || 1;
  const { status, y, z, boundMultipliers } = yield* denseQpWork({
    P: toDense(identity(x.length)).data,
    c: scaled(1 / size, gradient),
    A: submatrix(J, equal, all).data,
    b: new Float64Array(equal.length),
    G: submatrix(J, binding, all).data,
    // The room keeps out a row that only the errors of differences make independent.
    h: new Float64Array(binding.length).fill(DEPENDENT ** 2),
    bounds: {
      lower: x.map((value, j) => (value === bounds?.lower[j] ? 0 : -Infinity)),
      upper: x.map((value, j) => (value === bounds?.upper[j] ? 0 : Infinity)),
    },
  });
  if (status !== 'solved') return undefined;
  const multipliers = new Float64Array(c.length);
  equal.forEach((i, k) => (multipliers[i] = size * y[k]));
  binding.forEach((i, k) => (multipliers[i] = size * z[k]));
  const terms = addTerms(transpose(J), multipliers, magnitudes(gradient));
  const isPressed = (j: number): boolean =>
    Math.abs(size * boundMultipliers[j]) > FAINT * Math.max(terms[j], FAINT * size);
  const open = movable.filter((j) => !isPressed(j));
  const isFirm = (i: number): boolean =>
    open.some((j) => Math.abs(multipliers[i] * J.get(i, j)) > FAINT * Math.max(terms[j], FAINT * size));
  const byMultiplier = [...binding].sort((a, b) => multipliers[b] - multipliers[a]);
  const rows = independentRows(J, [...equal, ...byMultiplier], open);
  const ease = Float64Array.from(open, (j) => (x[j] === bounds?.lower[j] || x[j] === bounds?.upper[j] ? ON_BOUND : 1));
  const block = submatrix(J, rows, open);
  const lengths = Float64Array.from(rows, (_, k) => 1 / norm2(rowOf(block, k)));
  const basic =
    rows.length > 0
      ? Array.from(new PivotedQr(scale(block, lengths, ease), 0).permutation.subarray(0, rows.length), (k) => open[k])
      : [];
  return {
    rows,
    basic,
    free: open.filter((j) => !basic.includes(j)),
    loose: rows.filter((i) => i >= equalities && !isFirm(i)),
    multipliers: times(multipliers, weights),
    units,
    weights,
  };
}
