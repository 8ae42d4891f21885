/** Gives a vector of zeros. */
export type Allocate = (length: number) => Float64Array;

export const allocateNew: Allocate = (length) => new Float64Array(length);

/** Longer vectors cost little to allocate beside the work done on them. */
const LONGEST = 4096;
/** A solve that asks for more than this many is not a tiny one. */
const MOST_LENT = 16;
/** No more doubles than this are kept in all. */
const MOST_KEPT = 2 ** 16;

const spare: Map<number, Float64Array[]> = /* @__PURE__ */ new Map();
let kept = 0;

/**
 * Short vectors on loan for one solve. Allocating them anew would cost a tiny problem more than its arithmetic.
 * Only storage is reused, never contents. Nothing on loan may reach the caller.
 */
export class Scratch {
  private readonly lent: Float64Array[] = [];

  readonly allocate: Allocate = (length) => {
    if (length > LONGEST || this.lent.length >= MOST_LENT) return new Float64Array(length);
    const reused = spare.get(length)?.pop();
    if (reused) kept -= length + 1;
    return (this.lent[this.lent.length] = reused?.fill(0) ?? new Float64Array(length));
  };

  release(): void {
    if (kept > MOST_KEPT) {
      spare.clear();
      kept = 0;
    }
    for (const vector of this.lent) {
      const list = spare.get(vector.length);
      if (list) list.push(vector);
      else spare.set(vector.length, [vector]);
      kept += vector.length + 1;
    }
  }
}
