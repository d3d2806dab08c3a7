import { extension } from "../text/path.ts";

/** The extensions and whole names of each of the highlighter's languages. */
const LANGUAGES: Readonly<Record<string, string>> = {
  asm: ".asm .s",
  bash: ".sh .bash .zsh .fish .ksh .nu .bashrc .zshrc .profile .bash_profile lfrc .lfrc",
  c: ".c .h .cc .cpp .cxx .hh .hpp .m",
  css: ".css .scss .less",
  diff: ".diff .patch",
  docker: "dockerfile containerfile",
  go: ".go",
  html: ".html .htm .vue .svelte",
  ini: ".ini .cfg .conf .desktop .service .gitconfig",
  java: ".java .kt .scala .cs .swift .dart",
  js: ".js .mjs .cjs .jsx",
  json: ".json .jsonc .lock .geojson .har .ipynb .webmanifest .jsonl .ndjson",
  lua: ".lua",
  make: "makefile .mk",
  md: ".md .markdown .mdx",
  pl: ".pl .pm .php",
  py: ".py .pyi .rb",
  rs: ".rs .zig",
  sql: ".sql",
  toml: ".toml",
  ts: ".ts .mts .cts .tsx",
  xml: ".xml .svg .plist",
  yaml: ".yaml .yml",
};

const INTERPRETERS: Readonly<Record<string, string>> = {
  sh: "bash",
  python: "py",
  node: "js",
  deno: "ts",
  perl: "pl",
  lua: "lua",
};

/** Files with columns, files that wrap, and files with one record to a line, which stay as they are. */
const GENRES = {
  table: ".csv .tsv .tab .psv",
  prose: ".md .markdown .mdx .txt .text .rst .adoc .asciidoc .org .tex readme license copying",
  records: ".log .jsonl .ndjson",
};

/** The row of a table that lists a file's extension or its whole name. */
function listed<Key extends string>(table: Readonly<Record<Key, string>>, name: string): Key | undefined {
  const keys = [name.toLowerCase(), extension(name).toLowerCase(), name.startsWith("lfrc.") ? "lfrc" : ""];
  return (Object.keys(table) as Key[]).find((row) => table[row].split(" ").some((key) => keys.includes(key)));
}

/** The language of a file, by its name or the `#!` line at the start of its text, or undefined. */
export function languageOf(name: string, text: string): string | undefined {
  return listed(LANGUAGES, name) ?? INTERPRETERS[/^#!.*?(sh\b|python|node|deno|perl|lua)/.exec(text)?.[1] ?? ""];
}

/** What kind of text a file's name promises, or undefined. */
export function genreOf(name: string): keyof typeof GENRES | undefined {
  return listed(GENRES, name);
}
