import type { Line } from '../report/charts';

/**
 * Performance ratios (Dolan and Moré, "Benchmarking optimization software with performance profiles", 2002):
 * costs[method][problem] over the least cost on that problem. An unsolved problem has an infinite cost and ratio.
 */
export function performanceRatios(costs: readonly (readonly number[])[]): number[][] {
  return costs.map((row) =>
    row.map((cost, problem) => (cost < Infinity ? cost / Math.min(...costs.map((other) => other[problem])) : Infinity)),
  );
}

export function shareWithin(ratios: readonly number[], factor: number): number {
  return ratios.filter((ratio) => ratio <= factor).length / ratios.length;
}

/** Each method's share of the problems against the factor, at every step and at both ends. */
export function profileLines(names: readonly string[], ratios: readonly (readonly number[])[]): Line[] {
  const widest = ratios.flat().reduce((most, ratio) => (ratio < Infinity ? Math.max(most, ratio) : most), 1);
  const end = 2 ** Math.ceil(Math.log2(1.1 * widest));
  return ratios.map((row, k) => {
    const factors = [...new Set([1, ...row.filter(Number.isFinite), end])].sort((a, b) => a - b);
    return { name: names[k], points: factors.map((factor) => [factor, shareWithin(row, factor)]) };
  });
}
