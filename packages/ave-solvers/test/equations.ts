import { image, length, list, minus, type AnyMatrix } from '../../../tooling/test/arithmetic';

export interface Plain {
  A: AnyMatrix;
  B?: AnyMatrix;
  b: ArrayLike<number>;
  f?: (x: Float64Array) => ArrayLike<number>;
}

function leftSide({ A, B, f }: Omit<Plain, 'b'>, x: ArrayLike<number>) {
  const [sizes, term] = [Array.from(x, Math.abs), f?.(Float64Array.from(x))];
  return minus(image(A, x), B ? image(B, sizes) : sizes).map((value, i) => value + (term?.[i] ?? 0));
}

export const plant = <Given extends Omit<Plain, 'b'>>(given: Given, x: ArrayLike<number>) => ({
  ...given,
  b: leftSide(given, x),
});
export const errorOf = (problem: Plain, x: ArrayLike<number>) =>
  length(minus(leftSide(problem, x), problem.b)) / (length(problem.b) || 1);
export const wave = (n: number) => list(n, (i) => Math.sin(i * i + 1));
