/** What this thread has loaded from files. A file is loaded again only if it changed, or failed. */
export class Loaded<Value> {
  private readonly values = new Map<string, { stamp: string; value: Promise<Value> }>();

  get(path: string, stamp: string, load: () => Promise<Value>): Promise<Value> {
    const held = this.values.get(path);
    if (held?.stamp === stamp) return held.value;
    const value = load();
    this.values.set(path, { stamp, value });
    value.catch(() => this.values.delete(path));
    return value;
  }
}
