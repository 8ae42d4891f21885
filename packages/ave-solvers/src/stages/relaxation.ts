import { listPlaces, type Ending, type Run, type Work } from '@orthant/core/internal';
import { add, blockMatrix, identity, scale } from '@orthant/linalg';
import { concatenate, DATA_ROUNDING } from '@orthant/linalg/internal';
import { findConflict } from '@orthant/steps/internal';
import { withEntries, type Equation } from '../setup';

const FEW_ROWS = 8;

/** The ending for multipliers y with |Aᵀy| ≤ Bᵀy and bᵀy > 0. Then yᵀ(A x − B|x|) ≤ 0 < yᵀb for every x. */
export function conflictEnding(certificate: Float64Array, b: Float64Array): Ending {
  const rows = [...certificate.keys()].filter((i) => certificate[i] !== 0);
  // Of many rows, the message shows the first, so those should be the ones that carry the conflict.
  if (rows.length > FEW_ROWS) rows.sort((i, k) => b[k] * certificate[k] - b[i] * certificate[i]);
  const message = `No x satisfies ${listPlaces('row', rows)}${rows.length > 1 ? ' together' : ''}, as the certificate proves.`;
  return { status: 'infeasible', message, certificate };
}

/**
 * Looks for a conflict in the linear relaxation A x − B t = b with t ≥ |x|. With x = p − q and t = p + q, that is
 * (A − B) p − (A + B) q = b with p, q ≥ 0.
 */
export function* relaxationConflict(equation: Equation, run: Run): Work<Ending | undefined> {
  const { A, b, B = identity(b.length) } = withEntries(equation);
  const n = b.length;
  const plane = blockMatrix([[add(A, B, 1, -1), add(A, B, -1, -1)]]);
  const M = blockMatrix([[plane], [scale(identity(2 * n), -1)]]);
  const conflict = yield* findConflict(M, concatenate(b, new Float64Array(2 * n)), n, run);
  if (!(conflict && conflict.strength > DATA_ROUNDING)) return undefined;
  return conflictEnding(
    conflict.w.slice(0, n).map((multiplier) => 0 - multiplier),
    b,
  );
}
