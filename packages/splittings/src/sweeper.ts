import type { Ending } from '@orthant/core/internal';
import { norm2, type Matrix } from '@orthant/linalg';
import { axpy, residualOf } from '@orthant/linalg/internal';

/** A square matrix to split. A complex one is held in its interleaved real form. */
export interface Operand {
  readonly A: Matrix;
  readonly complex: boolean;
}

/** A splitting A = M − N, ready to sweep: s ← s + M⁻¹(f − A s). */
export interface Sweeper {
  /** The matrix swept. A complex shift makes it the real form of a real A, of twice the order. */
  readonly A: Matrix;
  /** The numeric parameters in use, automatic ones included. */
  readonly parameters: Readonly<Record<string, number>>;
  /** Whether the sweep carries a second vector, its `memory`, which starts at zero. */
  readonly remembers?: boolean;
  /** Writes M⁻¹ r to `out`, which is not r. */
  correct(r: Float64Array, out: Float64Array, memory?: Float64Array): Float64Array;
}

export function isEnding(built: object): built is Ending {
  return 'status' in built;
}

/** A real vector as a complex one, if `length` asks for that. */
export function lift(x: Float64Array, length: number): Float64Array {
  return length === x.length ? x : Float64Array.from({ length }, (_, k) => (k % 2 === 0 ? x[k / 2] : 0));
}

/** The inverse of `lift`. For real A and f, the real part of s has no larger a residual than s. */
export function lower(z: Float64Array, out: Float64Array): Float64Array {
  if (z.length === out.length) out.set(z);
  else for (let i = 0; i < out.length; i++) out[i] = z[2 * i];
  return out;
}

/** Sweeps A s = f from the given s, which it updates, and yields ‖f − A s‖₂ after each sweep. */
export function* sweeps(sweeper: Sweeper, f: Float64Array, s: Float64Array): Generator<number, never, void> {
  const { A } = sweeper;
  const side = lift(f, A.rows);
  const z = lift(s, A.rows);
  const step = new Float64Array(A.rows);
  const memory = sweeper.remembers ? new Float64Array(A.rows) : undefined;
  for (const r = residualOf(A, side, z); ;) {
    axpy(1, sweeper.correct(r, step, memory), z);
    if (z !== s) lower(z, s);
    yield norm2(residualOf(A, side, z, r));
  }
}
