import type { Candidate, Evaluator, Run, Verdict } from '@orthant/core/internal';
import { norm2 } from '@orthant/linalg';
import {
  addTerms,
  axpy,
  combine,
  equationName,
  judgeRows,
  rowsAt,
  termsOf,
  type Operator,
  type Rows,
} from '@orthant/linalg/internal';
import { plainRows } from './plain-rows';
import { Residual } from './residual';
import { equationsOf, type Equation } from './setup';

/** The relative step of the differences that measure the terms inside f. */
const STEP = 2 ** -26;

/** v ↦ f′(x) v by a difference, for a v no larger than x entry by entry. Where that fails it shows no slope. */
function slopeOf(f: Evaluator, x: Float64Array, fx: Float64Array, run: Run): Operator {
  const apply: Operator['apply'] = (v, out) => {
    const moved = run.ifAffordable(() => f(combine(1, x, STEP, v), out)) ?? fx;
    combine(1 / STEP, moved, -1 / STEP, fx, out).forEach((slope, i) => Number.isFinite(slope) || (out[i] = 0));
    return out;
  };
  return { rows: x.length, cols: x.length, apply };
}

/** The rows at the point x that `residual` evaluated last. f has the terms |f(x)| + |f′(x)| |x|, since it may cancel within. */
export function rowsOf(equation: Equation, x: Float64Array, { F, term }: Residual, run: Run): Rows {
  const rows = rowsAt(equationsOf(equation), x, F);
  if (!equation.f || !term) return rows;
  const terms = axpy(1, term.map(Math.abs), termsOf(rows));
  return { ...rows, terms: addTerms(slopeOf(equation.f, x, term, run), x, terms) };
}

export function judgeEquation(equation: Equation, { x }: Candidate, run: Run): Verdict<object> {
  const nameOf = (row: number): string => equationName(equation, row);
  const plain = plainRows(equation, x);
  if (!plain) {
    const residual = new Residual(equation, run);
    return judgeRows(residual.test(x).residual, () => rowsOf(equation, x, residual, run), run, {}, nameOf);
  }
  run.countEvaluation();
  const rows: Rows = {
    ...plain,
    x,
    data: equation.b,
    get matrices() {
      return equationsOf(equation).matrices;
    },
  };
  return judgeRows(norm2(plain.errors) / equation.size, () => rows, run, {}, nameOf);
}
