/** The home of what depends only on sizes and patterns: set-ups, orderings and symbolic analyses. */
export class Structure {
  private readonly kept: Map<object, unknown> = new Map();

  /** What `owner` keeps here, made on first use. */
  keep<Value>(owner: object, make: () => Value): Value {
    if (!this.kept.has(owner)) this.kept.set(owner, make());
    return this.kept.get(owner) as Value;
  }
}
