/** A set of whole numbers below a bound that gives up the least first: a tree of words, with a bit for each child in use. */
export class IndexQueue {
  /** The children of word w are the words 32 w + b. The root is word 1, and the leaves start at `leaves`. */
  private readonly words: Int32Array;
  private readonly leaves: number = 1;

  constructor(bound: number) {
    while (32 * this.leaves < bound) this.leaves *= 32;
    this.words = new Int32Array(this.leaves + (bound >> 5) + 1);
  }

  get isEmpty(): boolean {
    return this.words[1] === 0;
  }

  push(index: number): void {
    const { words } = this;
    for (let w = this.leaves + (index >> 5), bit = index; w > 0; bit = w, w >>= 5) {
      const before = words[w];
      words[w] = before | (1 << bit);
      if (before !== 0) return;
    }
  }

  pop(): number {
    const { words, leaves } = this;
    let w = 1;
    while (w < leaves) w = 32 * w + lowestBit(words[w]);
    const index = 32 * (w - leaves) + lowestBit(words[w]);
    while (w > 0 && (words[w] &= words[w] - 1) === 0) w >>= 5;
    return index;
  }
}

function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}
