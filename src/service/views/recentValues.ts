/** Keeps the values that were asked for last. What they are made from never changes, so none goes stale. */
export class RecentValues<Value> {
  private readonly values = new Map<string, Value>();

  constructor(private readonly size: number) {}

  async get(key: string, make: () => Promise<Value>): Promise<Value> {
    const value = this.values.get(key) ?? (await make());
    this.values.delete(key);
    this.values.set(key, value);
    if (this.values.size > this.size) this.values.delete(this.values.keys().next().value!);
    return value;
  }
}
