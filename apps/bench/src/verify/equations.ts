import type { Complex } from '@orthant/core';
import type { Matrix } from '@orthant/linalg';
import { euclidean, plus, product, type Vector } from './arithmetic';

type MaybeComplex<Part> = Part | Complex<Part>;

interface Equation {
  readonly A: MaybeComplex<Matrix>;
  readonly B?: MaybeComplex<Matrix> | null;
  readonly b: MaybeComplex<Vector>;
  readonly f?: (x: Vector) => Vector;
}

interface Parts<Part> {
  readonly re: Part;
  readonly im?: Part | null;
}

function partsOf<Part extends object>(value: MaybeComplex<Part>): Parts<Part> {
  return 're' in value ? value : { re: value };
}

function complexProduct(A: Parts<Matrix>, x: Parts<Vector>): Parts<Vector> {
  const re = plus(product(A.re, x.re), A.im && x.im && product(A.im, x.im), -1);
  const first = x.im && product(A.re, x.im);
  return { re, im: A.im ? plus(product(A.im, x.re), first) : first };
}

function minus(u: Parts<Vector>, v: Parts<Vector>): Parts<Vector> {
  return { re: plus(u.re, v.re, -1), im: v.im ? plus(u.im ?? new Float64Array(v.im.length), v.im, -1) : u.im };
}

function relativeSize(r: Parts<Vector>, b: Parts<Vector>): number {
  const size = ({ re, im }: Parts<Vector>): number => Math.hypot(euclidean(re), im ? euclidean(im) : 0);
  return size(r) / (size(b) || 1);
}

/** ‖A x − b‖₂ / ‖b‖₂, for real or complex data. */
export function linearError({ A, b }: Equation, { x }: { x: MaybeComplex<Vector> }): number {
  return relativeSize(minus(complexProduct(partsOf(A), partsOf(x)), partsOf(b)), partsOf(b));
}

/** ‖A x − B|x| + f(x) − b‖₂ / ‖b‖₂, for real or complex data. */
export function absoluteValueError({ A, B, b, f }: Equation, answer: { x: MaybeComplex<Vector> }): number {
  const x = partsOf(answer.x);
  const moduli = { re: x.re.map((value, i) => (x.im ? Math.hypot(value, x.im[i]) : Math.abs(value))) };
  const { re, im } = minus(complexProduct(partsOf(A), x), B ? complexProduct(partsOf(B), moduli) : moduli);
  return relativeSize(minus({ re: plus(re, f?.(x.re.slice())), im }, partsOf(b)), partsOf(b));
}
