/** An immutable value that is worked out when it is first needed, and whose changes wait until then too. */
export class Deferred<T> {
  private value: T | undefined;

  private constructor(private before: Deferred<T> | null, private step: ((before: T) => T) | null) {}

  /** The value that `make` gives. */
  static of<T>(make: () => T): Deferred<T> {
    return new Deferred(null, make);
  }

  /** The value after a change. */
  map(change: (before: T) => T): Deferred<T> {
    return new Deferred(this, change);
  }

  get(): T {
    if (!this.step) return this.value!;
    const chain: Deferred<T>[] = [this];
    for (let link = this.before; link?.step; link = link.before) chain.push(link);
    for (const link of chain.reverse()) {
      link.value = link.step!(link.before?.value as T);
      link.before = link.step = null;
    }
    return this.value!;
  }
}
