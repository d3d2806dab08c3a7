// The renames that an operation made, packed so that a million of them cross between threads cheaply.

/** Moves between two folders. `names` has each old name and its new one, or "" for the same, with NUL between. */
interface Run {
  readonly from: string;
  readonly to: string;
  names: string;
}

const RUN_LENGTH = 1024;

/** Where the last name begins, by either system's separator. Any other place would only pack less well. */
function nameStart(path: string): number {
  return (path.startsWith("/") ? path.lastIndexOf("/") : path.lastIndexOf("\\")) + 1;
}

/** A list of moves, in order. */
export class MoveList implements Iterable<readonly [from: string, to: string]> {
  private readonly runs: Run[] = [];
  /** The names that the last run has yet to take in. */
  private readonly loose: string[] = [];

  /** The list again, after it has lost its class on the way from a worker. */
  static revived(clone: object): MoveList {
    return Object.assign(new MoveList(), clone);
  }

  add(from: string, to: string): void {
    const [start, newStart] = [nameStart(from), nameStart(to)];
    this.addAll(from.slice(0, start), to.slice(0, newStart), {
      names: [from.slice(start)],
      newNames: [to.slice(newStart)],
    });
  }

  /** Adds moves whose paths are these beginnings followed by these names. */
  addAll(from: string, to: string, { names, newNames }: Record<"names" | "newNames", readonly string[]>): void {
    if (names.length === 0) return;
    const last = this.runs.at(-1);
    if (last?.from !== from || last.to !== to || this.loose.length >= 2 * RUN_LENGTH) {
      if (last) last.names = this.loose.splice(0).join("\0");
      this.runs.push({ from, to, names: "" });
    }
    names.forEach((name, i) => this.loose.push(name, newNames[i] === name ? "" : newNames[i]));
  }

  *[Symbol.iterator](): Generator<readonly [string, string], void> {
    for (const run of this.runs) {
      const names = run === this.runs.at(-1) ? this.loose : run.names.split("\0");
      for (let i = 0; i < names.length; i += 2) yield [run.from + names[i], run.to + (names[i + 1] || names[i])];
    }
  }
}
