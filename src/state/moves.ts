// Where paths have gone after files were renamed or moved.

import type { Paths } from "../text/path.ts";

/** Renames in the order in which they were made. A folder takes along all that is in it. */
export type Moves = Iterable<readonly [from: string, to: string]>;

/** A file or folder in a tree of the remembered paths. */
interface Node {
  /** The remembered paths that have come to stand for it. */
  readonly origins: string[];
  children?: Map<string, Node>;
}

function merge(into: Node, from: Node): void {
  for (const origin of from.origins) into.origins.push(origin);
  for (const [name, child] of from.children ?? []) merge(childOf(into, name), child);
}

function childOf(node: Node, name: string): Node {
  node.children ??= new Map();
  if (!node.children.has(name)) node.children.set(name, { origins: [] });
  return node.children.get(name)!;
}

/** The new path of each remembered one that the moves have changed. The moves are read once, and none is kept. */
export function placesAfter(remembered: Iterable<string>, moves: Moves, paths: Paths): Map<string, string> {
  const root: Node = { origins: [] };
  const nodeAt = (path: string): Node => path.split(paths.separator).reduce(childOf, root);
  for (const path of remembered) nodeAt(path).origins.push(path);
  const places = new Map<string, string>();
  if (!root.children) return places;

  for (const [from, to] of moves) {
    const names = from.split(paths.separator);
    const name = names.pop()!;
    const parent = names.reduce<Node | undefined>((node, next) => node?.children?.get(next), root);
    const moved = parent?.children?.get(name);
    if (!moved) continue;
    parent!.children!.delete(name);
    merge(nodeAt(to), moved);
  }

  const collect = (node: Node, path: string): void => {
    for (const origin of node.origins) if (origin !== path) places.set(origin, path);
    for (const [name, child] of node.children ?? []) collect(child, path + paths.separator + name);
  };
  for (const [name, top] of root.children) collect(top, name);
  return places;
}
