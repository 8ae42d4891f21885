import { CapacityError } from './errors';

/** Sizes beyond which input is refused, and work is not started. */
export const limits: {
  /** Rows or columns of a matrix, and entries of a vector. */
  readonly dimension: number;
  /** Stored entries of a matrix. */
  readonly entries: number;
  /** Bytes of one factorization or one dense work matrix. */
  readonly bytes: number;
} = /* @__PURE__ */ Object.freeze({ dimension: 50_000_000, entries: 250_000_000, bytes: 2 ** 32 });

/** Throws, before anything is allocated, if `what` needs more doubles than the limit holds. */
export function checkCapacity(doubles: number, what: string, bytes: number = limits.bytes): void {
  if (8 * doubles <= bytes) return;
  const gibibytes = (count: number): string => `${(count / 2 ** 30).toFixed(1)} GiB`;
  throw new CapacityError(`${what} would need ${gibibytes(8 * doubles)} of memory; the limit is ${gibibytes(bytes)}.`);
}

/** The result of `work`, or `undefined` if it is foreseen not to fit in memory. */
export function ifItFits<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof CapacityError) return undefined;
    throw error;
  }
}

/** The same for work that pauses. */
export function* ifWorkFits<Value>(
  work: Generator<undefined, Value, void>,
): Generator<undefined, Value | undefined, void> {
  try {
    return yield* work;
  } catch (error) {
    if (error instanceof CapacityError) return undefined;
    throw error;
  }
}
