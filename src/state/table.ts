/**
 * An immutable map from strings, in which a change costs the same at any size. The version that was used last holds
 * the one real `Map`, and each other version holds its difference from the next (Baker's trick).
 */
export class Table<V> {
  private constructor(
    readonly size: number,
    private map: Map<string, V> | null,
    private next: Table<V> | null = null,
    private key: string = "",
    private value: V | undefined = undefined,
  ) {}

  /** A table of the given entries. */
  static of<V>(entries: Iterable<readonly [string, V]> = []): Table<V> {
    const map = new Map(entries);
    return new Table(map.size, map);
  }

  /** This table after many changes, which `change` makes to a copy of its entries. */
  changed(change: (entries: Map<string, V>) => void): Table<V> {
    const map = new Map(this.own());
    change(map);
    return new Table(map.size, map);
  }

  private own(): Map<string, V> {
    if (this.map) return this.map;
    const chain: Table<V>[] = [this];
    while (!chain.at(-1)!.map) chain.push(chain.at(-1)!.next!);
    for (let i = chain.length - 2; i >= 0; i--) chain[i + 1].handOver(chain[i], chain[i].key, chain[i].value);
    return this.map!;
  }

  private handOver(heir: Table<V>, key: string, value: V | undefined): void {
    const map = this.map!;
    this.key = key;
    this.value = map.get(key);
    if (value === undefined) map.delete(key);
    else map.set(key, value);
    this.map = null;
    this.next = heir;
    heir.map = map;
    heir.next = null;
    heir.value = undefined;
  }

  get(key: string): V | undefined {
    return this.own().get(key);
  }

  has(key: string): boolean {
    return this.own().has(key);
  }

  /** The table with `key` set to `value`, or without it when `value` is undefined. */
  with(key: string, value: V | undefined): Table<V> {
    const old = this.get(key);
    if (old === value) return this;
    // An empty table is often a shared constant, which must not keep every later version alive.
    if (this.size === 0) return Table.of([[key, value!]]);
    const heir = new Table<V>(this.size + Number(old === undefined) - Number(value === undefined), null);
    this.handOver(heir, key, value);
    return heir;
  }

  /** The entries, in no promised order. */
  entries(): [string, V][] {
    return [...this.own()];
  }

  /** The values, in the order of `keys` when nothing has changed between the two calls. */
  values(): V[] {
    return [...this.own().values()];
  }

  /** The keys, in no promised order. */
  keys(): string[] {
    return [...this.own().keys()];
  }
}
