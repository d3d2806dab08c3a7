const WHO: Readonly<Record<string, number>> = { u: 0o4700, g: 0o2070, o: 0o1007, a: 0o7777 };
const WHAT: Readonly<Record<string, number>> = { r: 0o444, w: 0o222, x: 0o111, s: 0o6000, t: 0o1000 };

/** The permission bits after a change as `chmod` writes it: `644`, or `u+x,go-w`. Throws when it is neither. */
export function changeMode(mode: number, change: string, isFolder: boolean): number {
  if (/^0?[0-7]{1,4}$/.test(change)) return parseInt(change, 8);
  let bits = mode & 0o7777;
  for (const clause of change.split(",")) {
    const [, who, actions] = /^([ugoa]*)((?:[-+=][rwxXst]*)+)$/.exec(clause) ?? [];
    if (!actions) throw new Error(`'${change}' is not a mode such as 644 or u+x`);
    const reach = [...who || "a"].reduce((all, letter) => all | WHO[letter], 0);
    for (const [, sign, letters] of actions.matchAll(/([-+=])(\w*)/g)) {
      const searchable = isFolder || bits & 0o111 ? 0o111 : 0;
      const named = reach & [...letters].reduce((all, letter) => all | (WHAT[letter] ?? searchable), 0);
      // Without a `u`, `g` or `o`, writing is granted to the owner alone, as under the usual umask.
      bits = sign === "-" ? bits & ~named : (sign === "=" ? bits & ~reach : bits) | (who ? named : named & ~0o22);
    }
  }
  return bits;
}
