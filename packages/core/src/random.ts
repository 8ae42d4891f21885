const MODULUS = 2 ** 31 - 1;

/** Uniform numbers in (0, 1) from the Lehmer sequence state ← 48271 state mod (2³¹ − 1), started at `seed` ≥ 1. */
export function seededRandom(seed: number): () => number {
  let state = seed % MODULUS || 1;
  return () => (state = (state * 48271) % MODULUS) / MODULUS;
}
