/** A binary heap that gives the item of least key first. An item is pushed again when its key falls. */
export class PriorityQueue {
  private readonly keys: number[] = [];
  private readonly items: number[] = [];

  get size(): number {
    return this.items.length;
  }

  clear(): void {
    this.keys.length = this.items.length = 0;
  }

  push(item: number, key: number): void {
    const { keys, items } = this;
    let place = items.length;
    for (; place > 0 && keys[(place - 1) >> 1] > key; place = (place - 1) >> 1) {
      keys[place] = keys[(place - 1) >> 1];
      items[place] = items[(place - 1) >> 1];
    }
    keys[place] = key;
    items[place] = item;
  }

  pop(): number {
    const { keys, items } = this;
    const top = items[0];
    const key = keys.pop() as number;
    const item = items.pop() as number;
    let place = 0;
    for (let child = 1; child < items.length; place = child, child = 2 * child + 1) {
      if (keys[child + 1] < keys[child]) child++;
      if (keys[child] >= key) break;
      keys[place] = keys[child];
      items[place] = items[child];
    }
    if (items.length > 0) [keys[place], items[place]] = [key, item];
    return top;
  }
}
