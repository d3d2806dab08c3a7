import { fold, lowerCase, stripDiacritics } from "./fold.ts";

/** How a pattern is read. */
export type Method = "text" | "prefix" | "glob" | "regex";

/** The options that decide whether case and accents count. */
export interface Sensitivity {
  readonly ignorecase: boolean;
  readonly smartcase: boolean;
  readonly ignoredia: boolean;
  readonly smartdia: boolean;
}

/** A compiled pattern. It takes names that are composed (NFC) and then folded as the two flags say. */
export interface Matcher {
  readonly ignoreCase: boolean;
  readonly ignoreDiacritics: boolean;
  test(folded: string): boolean;
  /** Where the first match begins and ends, or null. */
  span(folded: string): readonly [from: number, to: number] | null;
}

function literal(character: string): string {
  return `\\u{${character.codePointAt(0)!.toString(16)}}`;
}

/** Compiles a glob with `*`, `?` and `[…]`. A backslash quotes, unless it is the separator. */
export function globPattern(glob: string, separator: string = "/"): RegExp {
  const any = `[^${literal(separator)}]`;
  const characters = [...glob];
  const stretches = [""];
  let at = 0;
  const next = (): string => {
    if (characters[at] === "\\" && separator !== "\\") at++;
    if (at >= characters.length) throw new Error(`unfinished pattern: ${glob}`);
    return literal(characters[at++]);
  };
  while (at < characters.length) {
    const character = characters[at];
    let piece = "";
    const special = "*?[".includes(character);
    if (special) at++;
    if (!special) piece = next();
    else if (character === "*") stretches.push("");
    else if (character === "?") piece = any;
    else {
      piece = "[";
      if (characters[at] === "^") piece += characters[at++];
      do {
        piece += next();
        if (characters[at] === "-" && characters[at + 1] !== "]") piece += characters[at++] + next();
      } while (characters[at] !== "]");
      at++;
      piece += "]";
    }
    stretches[stretches.length - 1] += piece;
  }
  // Each inner stretch is matched at its first place and never retried, which keeps many stars quick.
  const last = stretches.length - 1;
  const source = stretches.map((stretch, i) =>
    i === 0 ? stretch : i === last ? `${any}*${stretch}` : `(?=(${any}*?${stretch}))\\${i}`
  );
  return new RegExp(`^${source.join("")}$`, "u");
}

const CLASSES: Readonly<Record<string, string>> = {
  alnum: "0-9A-Za-z",
  alpha: "A-Za-z",
  blank: " \\t",
  digit: "0-9",
  lower: "a-z",
  punct: "!-\\/:-@\\[-`{-~",
  space: "\\s",
  upper: "A-Z",
  word: "\\w",
  xdigit: "0-9A-Fa-f",
};

/** Compiles a regular expression, with the Go spellings that JavaScript lacks. */
export function regexPattern(pattern: string, ignoreCase: boolean): RegExp {
  const inline = /^\(\?([ims]+)\)/.exec(pattern);
  const flags = [...new Set((inline?.[1] ?? "") + (ignoreCase ? "i" : ""))].join("");
  const source = pattern.slice(inline?.[0].length ?? 0).replace(
    /\\[^]|\(\?P<|\[:(\w+):\]/g,
    (whole, name?: string) => name ? CLASSES[name] ?? whole : { "\\A": "^", "\\z": "$", "(?P<": "(?<" }[whole] ?? whole,
  );
  try {
    return new RegExp(source, `${flags}u`);
  } catch {
    return new RegExp(source, flags);
  }
}

/** Compiles a search, find or filter pattern. Throws when it is malformed. */
export function matcher(typed: string, method: Method, options: Sensitivity): Matcher {
  const pattern = typed.normalize();
  const ignoreCase = options.ignorecase && !(options.smartcase && lowerCase(pattern) !== pattern);
  const ignoreDiacritics = options.ignoredia && !(options.smartdia && stripDiacritics(pattern) !== pattern);
  const folded = fold(pattern, ignoreCase && method !== "regex", ignoreDiacritics);
  if (method === "text" || method === "prefix") {
    const test = method === "text"
      ? (name: string) => name.includes(folded)
      : (name: string) => name.startsWith(folded);
    const span: Matcher["span"] = (name) =>
      test(name) ? [name.indexOf(folded), name.indexOf(folded) + folded.length] : null;
    return { ignoreCase, ignoreDiacritics, test, span };
  }
  const compiled = method === "glob" ? globPattern(folded) : regexPattern(folded, ignoreCase);
  const span: Matcher["span"] = (name) => {
    const found = compiled.exec(name);
    return found && [found.index, found.index + found[0].length];
  };
  return { ignoreCase, ignoreDiacritics, test: (name) => compiled.test(name), span };
}

/** Compiles `hiddenfiles`: the last pattern that matches decides, and `!` negates. */
export function hiddenTest(patterns: readonly string[], separator: string): (name: string, path: string) => boolean {
  const rules = patterns.map((pattern) => {
    const hides = !pattern.startsWith("!");
    const glob = hides ? pattern : pattern.slice(1);
    return { hides, whole: glob.includes(separator), compiled: globPattern(glob.normalize(), separator) };
  });
  return (name, path) =>
    rules.findLast((rule) => rule.compiled.test((rule.whole ? path : name).normalize()))?.hides ?? false;
}
