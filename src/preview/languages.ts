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
  json: ".json .jsonc .lock",
  lua: ".lua",
  make: "makefile .mk",
  md: ".md .markdown",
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

/** The language of a file, by its name or its `#!` line, or undefined. */
export function languageOf(name: string, firstLine: string): string | undefined {
  const keys = [name.toLowerCase(), extension(name).toLowerCase(), name.startsWith("lfrc.") ? "lfrc" : ""];
  const named = Object.keys(LANGUAGES).find((language) =>
    LANGUAGES[language].split(" ").some((key) => keys.includes(key))
  );
  return named ?? INTERPRETERS[/^#!.*?(sh\b|python|node|deno|perl|lua)/.exec(firstLine)?.[1] ?? ""];
}
