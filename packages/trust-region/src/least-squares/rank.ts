// Which unknowns of a fit the data determine, from a pivoted QR factorization of its Jacobian's columns at unit length.
import { listPlaces } from '@orthant/core/internal';
import { DenseMatrix, scale, submatrix, type Matrix } from '@orthant/linalg';
import { PivotedQr } from '@orthant/linalg/internal';
import { columnNorms } from '../models/linear-model';
import type { Point, System } from '../nonlinear/system';
import { otherStarts } from '../starts';

/** Columns of unit length that are this close to dependent cannot be told apart with differenced derivatives. */
const DEPENDENT = 1e-9;
/** Unknowns have merged if their columns are dependent within the error of forward differences. */
const MERGED = 1e-6;
/** A column takes part in a dependence if its coefficient is above this. */
const TAKES_PART = 1e-6;
/** An unknown has no effect if a change of its own size moves F by less than this share. */
const NO_EFFECT = 1e-7;
/** The most unknowns for which a rank is worth a factorization at every point. */
const RANKED_ORDER = 50;

/** The columns of the unknowns that are strictly between their bounds, at unit length. */
export interface FreeColumns {
  readonly free: readonly number[];
  readonly norms: Float64Array;
  readonly unit: Matrix;
}

export function freeColumns({ bounds }: System, { x }: Point, whole: Matrix): FreeColumns {
  const free = [...x.keys()].filter((j) => !bounds || (x[j] > bounds.lower[j] && x[j] < bounds.upper[j]));
  const J = free.length === x.length ? whole : submatrix(whole, [...Array(whole.rows).keys()], free);
  const norms = columnNorms(J);
  const inverses = norms.map((size) => (size > 1e-300 ? 1 / size : 0));
  return { free, norms, unit: scale(J, 1, inverses) };
}

/** The free columns of a small dense fit, with their factors. */
export interface RankedColumns extends FreeColumns {
  readonly unit: DenseMatrix;
  readonly qr: PivotedQr;
  /** How far each column, in the order of the factorization, lies from the span of those before it. */
  readonly pivots: Float64Array;
  /** The unknowns without effect. */
  readonly idle: readonly number[];
}

const ranked: WeakMap<Matrix, RankedColumns> = new WeakMap();

export function rankedColumns(fit: System, point: Point): RankedColumns | undefined {
  const J = point.x.length <= RANKED_ORDER ? fit.jacobian(point) : undefined;
  if (!(J instanceof DenseMatrix)) return undefined;
  if (ranked.has(J)) return ranked.get(J);
  const { free, norms, unit } = freeColumns(fit, point, J) as RankedColumns;
  if (free.length === 0) return undefined;
  const qr = new PivotedQr(unit, DEPENDENT);
  const R = qr.r();
  const pivots = norms.map((_, k) => (k < R.rows ? Math.abs(R.get(k, k)) : 0));
  const idle = free.filter(
    (j, k) => norms[k] * Math.max(Math.abs(point.x[j]), Math.abs(fit.x0[j]) || 1) <= NO_EFFECT * point.norm,
  );
  return ranked.set(J, { free, norms, unit, qr, pivots, idle }).get(J);
}

/** The diagonal of (JᵀJ)⁻¹ from J P = Q R: infinite for each column that takes part in a dependence. */
export function variancesByQr(J: DenseMatrix, qr: PivotedQr = new PivotedQr(J, DEPENDENT)): Float64Array {
  const { data } = qr.r();
  const { rank, permutation } = qr;
  const n = J.cols;
  const variances = new Float64Array(n);
  for (let c = 0; c < n; c++) {
    // Column c of R₁₁⁻¹, or past the rank, the combination of the first columns that makes column c.
    const z = Float64Array.from({ length: rank }, (_, k) => (c < rank ? Number(k === c) : data[k * n + c]));
    for (let k = Math.min(c, rank - 1); k >= 0; k--) {
      z[k] /= data[k * n + k];
      for (let i = 0; i < k; i++) z[i] -= data[i * n + k] * z[k];
      variances[permutation[k]] += c < rank ? z[k] ** 2 : Math.abs(z[k]) > TAKES_PART ? Infinity : 0;
    }
    if (c >= rank) variances[permutation[c]] = Infinity;
  }
  return variances;
}

/** How many unknowns have no effect, or the same effect as others. */
function deficiencyOf(columns: RankedColumns | undefined): number {
  if (!columns) return 0;
  const { free, pivots, qr, idle } = columns;
  return pivots.filter((pivot, k) => pivot <= MERGED || idle.includes(free[qr.permutation[k]])).length;
}

export function isDegenerate(fit: System, point: Point): boolean {
  return deficiencyOf(rankedColumns(fit, point)) > 0;
}

/**
 * Whether unknowns have merged or lost their effect at this point, and not in the model as such. Redundant unknowns
 * are as redundant anywhere else, so one point nearby tells the two apart, and one afar if an unknown is idle.
 */
export function hasLostRank(fit: System, point: Point): boolean {
  const here = rankedColumns(fit, point);
  if (!here || deficiencyOf(here) === 0) return false;
  const [nearby, , afar] = otherStarts(point.x, 3, fit.bounds);
  const { central } = fit.differences;
  fit.differences.central &&= false;
  const isLost = (here.idle.length > 0 ? [nearby, afar] : [nearby]).some(
    (x) => deficiencyOf(rankedColumns(fit, fit.at(x))) < deficiencyOf(here),
  );
  fit.differences.central = central;
  return isLost;
}

/** Names the unknowns that the data do not determine, if there are any. */
export function remarkOnRedundancy(columns: RankedColumns | undefined): string | undefined {
  if (!columns) return undefined;
  const { free, norms, unit, qr } = columns;
  if (qr.rank === free.length) return undefined;
  const variances = variancesByQr(unit, qr);
  const names = (isMeant: (k: number) => boolean): string[] => free.filter((_, k) => isMeant(k)).map((j) => `x[${j}]`);
  const idle = names((k) => norms[k] === 0);
  const merged = names((k) => norms[k] > 0 && variances[k] === Infinity);
  const remarks = [
    merged.length > 0 && `The data do not tell ${listPlaces('unknown', merged)} apart: other values fit as well.`,
    idle.length > 0 && `The residuals do not depend on ${listPlaces('unknown', idle)} here.`,
  ];
  return remarks.filter(Boolean).join(' ');
}
