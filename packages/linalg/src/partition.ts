/** Disjoint sets of the numbers below a size, each led by its least member. */
export class Partition {
  private readonly leader: Int32Array;

  constructor(size: number) {
    this.leader = new Int32Array(size);
    for (let i = 0; i < size; i++) this.leader[i] = i;
  }

  join(first: number, second: number): void {
    const a = this.leaderOf(first);
    const b = this.leaderOf(second);
    if (a < b) this.leader[b] = a;
    else this.leader[a] = b;
  }

  /** The leader of each number. */
  leaders(): Int32Array {
    const { leader } = this;
    for (let i = 0; i < leader.length; i++) leader[i] = leader[leader[i]];
    return leader;
  }

  private leaderOf(member: number): number {
    const { leader } = this;
    let i = member;
    for (; leader[i] !== i; i = leader[i]) leader[i] = leader[leader[i]];
    return i;
  }
}
