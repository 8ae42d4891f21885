import { normInf } from '@orthant/linalg';

/** An iterate is a certificate plus noise. Entries below each of these shares of the largest are tried as zeros. */
const NOISE_LEVELS: readonly number[] = [1e-14, 1e-11, 1e-8, 1e-5, 1e-3];

/**
 * What `prove` makes of the first cleaning of a candidate that it accepts. Each cleaning has the largest entry 1,
 * and must be judged in units that give its entries like sizes.
 */
export function certify<Proof>(
  candidate: Float64Array,
  prove: (cleaned: Float64Array) => Proof | undefined,
): Proof | undefined {
  const largest = normInf(candidate);
  for (const level of NOISE_LEVELS) {
    const proof = prove(candidate.map((entry) => (Math.abs(entry) > level * largest ? entry / largest : 0)));
    if (proof) return proof;
  }
  return undefined;
}
