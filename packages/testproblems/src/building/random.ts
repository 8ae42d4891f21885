import { seededRandom } from '@orthant/core/internal';

/** Uniform numbers in (0, 1). The first two draws are skipped, because they are tiny for a small seed. */
export function uniform(seed: number): () => number {
  const draw = seededRandom(seed);
  draw();
  draw();
  return draw;
}

/** A standard normal number, by the Box-Muller transform. */
export function normal(draw: () => number): number {
  return Math.sqrt(-2 * Math.log(draw())) * Math.cos(2 * Math.PI * draw());
}

const DEGREE = 624;
const MIDDLE = 397;

/** The 32-bit words of MT19937 (Matsumoto and Nishimura, 1998), each computed when it is asked for. */
export function mersenneWords(seed: number): () => number {
  const state = new Uint32Array(DEGREE);
  state[0] = seed;
  for (let i = 1; i < DEGREE; i++) state[i] = Math.imul(1812433253, state[i - 1] ^ (state[i - 1] >>> 30)) + i;
  let k = 0;
  return () => {
    const next = (k + 1) % DEGREE;
    const joined = (state[k] & 0x80000000) | (state[next] & 0x7fffffff);
    let word = (state[k] = state[(k + MIDDLE) % DEGREE] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0));
    k = next;
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return (word ^ (word >>> 18)) >>> 0;
  };
}

/** Uniform numbers in [0, 1) with 53 bits: the stream of MATLAB's `rand` and NumPy's `RandomState`. */
export function mersenneUniform(seed: number): () => number {
  const word = mersenneWords(seed);
  return () => ((word() >>> 5) * 2 ** 26 + (word() >>> 6)) / 2 ** 53;
}
