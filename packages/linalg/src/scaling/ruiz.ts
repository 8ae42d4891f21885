/**
 * Divides each factor by the square root of the largest scaled entry in its line, pass after pass, which brings all
 * those entries near 1 (D. Ruiz, "A scaling algorithm to equilibrate both rows and columns norms in matrices", 2001).
 * `largestEntries` measures them under the present factors. The passes end early once all are within `slack` of 1.
 */
export function balanceLargest(
  factors: Float64Array,
  largestEntries: () => Float64Array,
  passes: number,
  slack: number = 1,
): Float64Array {
  for (let pass = 0; pass < passes; pass++) {
    const largest = largestEntries();
    if (largest.every((size) => size === 0 || (size * slack > 1 && size < slack))) break;
    for (let i = 0; i < factors.length; i++) factors[i] /= Math.sqrt(largest[i] || 1);
  }
  return factors;
}
