/**
 * A node's children, in order. Removing one from an array moves all that follow, so removal is lazy: the entry is
 * marked as stale, and the array is compacted when it is next read.
 */
export class ChildList<Child> {
  length = 0;
  private readonly entries: Child[] = [];
  /** How many of a child's entries no longer count: always its first ones, since it may have been added again. */
  private stale: Map<Child, number> | undefined;
  /** The entries before this one are stale, and no longer in that map. */
  private first = 0;
  private view: readonly Child[] | undefined;

  /** Valid until the next change. */
  get current(): readonly Child[] {
    if (this.stale) this.compact(this.stale);
    return this.entries;
  }

  /** A live view. A loop may remove the first child again and again without compacting the array. */
  get live(): readonly Child[] {
    const upToDate =
      <Rest extends unknown[], Result>(trap: (target: object, ...rest: Rest) => Result) =>
      (_: unknown, ...rest: Rest): Result =>
        trap(this.current, ...rest);
    return (this.view ??= new Proxy(this.entries, {
      get: (_, key): unknown =>
        key === 'length' ? this.length : key === '0' ? this.entries[this.first] : Reflect.get(this.current, key),
      has: upToDate(Reflect.has),
      ownKeys: upToDate(Reflect.ownKeys),
      getOwnPropertyDescriptor: upToDate(Reflect.getOwnPropertyDescriptor),
    }));
  }

  add(child: Child): void {
    this.entries.push(child);
    this.length++;
  }

  /** It must be in the list. */
  remove(child: Child): void {
    const { entries } = this;
    this.length--;
    if (entries.at(-1) === child) entries.pop();
    else (this.stale ??= new Map()).set(child, (this.stale.get(child) ?? 0) + 1);
    const { stale } = this;
    if (!stale) return;
    while (this.first < entries.length && takeOne(stale, entries[this.first])) this.first++;
    if (entries.length > 2 * this.length + FEW || this.length < FEW) this.compact(stale);
  }

  private compact(stale: Map<Child, number>): void {
    const { entries } = this;
    let kept = 0;
    for (let at = this.first; at < entries.length; at++)
      if (stale.size === 0 || !takeOne(stale, entries[at])) entries[kept++] = entries[at];
    entries.length = kept;
    this.first = 0;
    this.stale = undefined;
  }
}

const FEW = 64;

function takeOne<Key>(counts: Map<Key, number>, key: Key): boolean {
  const count = counts.get(key);
  if (count === 1) counts.delete(key);
  else if (count) counts.set(key, count - 1);
  return count !== undefined;
}
