/** The home of what can serve again: set-ups, orderings and symbolic analyses, and in a workspace, factors too. */
export class Structure {
  /** The number of solves that have begun with it. */
  turn: number = 0;
  private readonly kept: Map<object, unknown> = new Map();
  private derived?: WeakMap<object, Map<object, unknown>>;

  /** A lasting one belongs to a workspace. Whatever is kept there must notice by itself when it no longer applies. */
  constructor(readonly isLasting: boolean = false) {}

  /** What `owner` keeps here, made on first use. */
  keep<Value>(owner: object, make: () => Value): Value {
    if (!this.kept.has(owner)) this.kept.set(owner, make());
    return this.kept.get(owner) as Value;
  }

  /** What `owner` has made of a `source` that never changes. It is kept for as long as the source lives. */
  derive<Value>(source: object, owner: object, make: () => Value): Value {
    const made = (this.derived ??= new WeakMap()).get(source) ?? new Map<object, unknown>();
    if (!made.has(owner)) this.derived.set(source, made.set(owner, make()));
    return made.get(owner) as Value;
  }
}
