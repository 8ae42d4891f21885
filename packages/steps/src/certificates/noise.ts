import { normInf } from '@orthant/linalg';

/** What `prove` makes of the first cleaning of a candidate that it accepts. */
export function certify<Proof>(
  candidate: Float64Array,
  prove: (cleaned: Float64Array) => Proof | undefined,
): Proof | undefined {
  const largest = normInf(candidate);
  for (const level of [1e-14, 1e-11, 1e-8, 1e-5, 1e-3]) {
    const proof = prove(candidate.map((entry) => (Math.abs(entry) > level * largest ? entry / largest : 0)));
    if (proof) return proof;
  }
  return undefined;
}
