/** An undirected graph without loops: node v has the neighbours `neighbours[start[v]…start[v + 1])`. */
export interface Graph {
  readonly start: Int32Array;
  readonly neighbours: Int32Array;
  /** Marks the nodes that should wait until a neighbour's elimination has given them a pivot. */
  readonly waits?: Uint8Array;
  /** If given, only so many nodes are variables. Each later one stands for a clique of its neighbours, and they meet no other. */
  readonly variables?: number;
}

/**
 * The graph of a partly eliminated matrix. An eliminated node is an element, and stands for the clique of the
 * variables in its list. A variable's list holds its elements, then the variables that it still meets directly.
 */
export class QuotientGraph {
  readonly first: Int32Array;
  readonly length: Int32Array;
  readonly elementCount: Int32Array;
  pool: Int32Array;
  used: number;

  constructor({ start, neighbours }: Graph) {
    const n = start.length - 1;
    this.first = start.slice(0, n);
    this.length = new Int32Array(n);
    for (let v = 0; v < n; v++) this.length[v] = start[v + 1] - start[v];
    this.elementCount = new Int32Array(n);
    this.used = start[n];
    // The live lists never outgrow the original graph, so this much room keeps compaction rare.
    this.pool = new Int32Array(2 * (this.used + n));
    this.pool.set(neighbours.subarray(0, this.used));
  }

  /** Makes room for `count` more entries after `used`, dropping what no list refers to. */
  reserve(count: number): void {
    if (this.used + count <= this.pool.length) return;
    const { first, length, pool } = this;
    const compacted = new Int32Array(pool.length);
    let used = 0;
    for (let v = 0; v < first.length; v++) {
      const from = first[v];
      first[v] = used;
      for (let k = 0; k < length[v]; k++) compacted[used++] = pool[from + k];
    }
    this.pool = compacted;
    this.used = used;
  }
}

/** Variables in doubly linked lists by degree. Those of a later stage wait outside the lists. */
export class DegreeLists {
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private lowest: number = 0;

  /** The highest stage that is in the lists. */
  open: number = 0;

  constructor(private readonly stage: Uint8Array) {
    const n = stage.length;
    this.head = new Int32Array(n + 1).fill(-1);
    this.next = new Int32Array(n);
    this.previous = new Int32Array(n);
  }

  insert(v: number, degree: number): void {
    if (this.stage[v] > this.open) return;
    const following = (this.next[v] = this.head[degree]);
    if (following >= 0) this.previous[following] = v;
    this.previous[v] = -1;
    this.head[degree] = v;
    if (degree < this.lowest) this.lowest = degree;
  }

  remove(v: number, degree: number): void {
    if (this.stage[v] > this.open) return;
    const before = this.previous[v];
    const after = this.next[v];
    if (before >= 0) this.next[before] = after;
    else this.head[degree] = after;
    if (after >= 0) this.previous[after] = before;
  }

  /** Removes and returns a variable of least degree. It returns −1 if the lists are empty. */
  takeLowest(): number {
    while (this.lowest < this.head.length && this.head[this.lowest] < 0) this.lowest++;
    if (this.lowest === this.head.length) return -1;
    const v = this.head[this.lowest];
    this.remove(v, this.lowest);
    return v;
  }
}
