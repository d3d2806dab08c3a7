// The programs for an extension on Windows, as the registry lists them.

import { lookup } from "../../state/host.ts";
import { FILE, type Program } from "../../state/opening_services.ts";
import { type Desktop, outputLines } from "./context.ts";

const USER_CHOICES = "HKCU\\Software\\Microsoft\\Windows\\CurrentVersion\\Explorer\\FileExts";

interface Value {
  readonly name: string;
  readonly data: string;
}

/** The values of a key, or with `/ve` its default one. `reg` puts four spaces before a name, its type and its data. */
async function valuesOf(desktop: Desktop, key: string, ...flags: string[]): Promise<Value[]> {
  const lines = await outputLines(desktop, ["reg", "query", key, ...flags]);
  return lines.flatMap((line) => {
    const [, name, data = ""] = /^ {4}(.+?) {4}REG_\w+(?: {4}(.*))?$/.exec(line) ?? [];
    return name ? [{ name, data: data.trim() }] : [];
  });
}

/** The registry's classes that open an extension: the person's choice, the default, and the others. */
async function classesFor(desktop: Desktop, extension: string): Promise<string[]> {
  const [chosen, usual, recent, own, shared] = await Promise.all([
    valuesOf(desktop, `${USER_CHOICES}\\${extension}\\UserChoice`, "/v", "ProgId"),
    valuesOf(desktop, `HKCR\\${extension}`, "/ve"),
    valuesOf(desktop, `${USER_CHOICES}\\${extension}\\OpenWithList`),
    valuesOf(desktop, `${USER_CHOICES}\\${extension}\\OpenWithProgids`),
    valuesOf(desktop, `HKCR\\${extension}\\OpenWithProgids`),
  ]);
  const classes = [
    ...[...chosen, ...usual].map(({ data }) => data),
    ...recent.filter(({ data }) => /\.exe$/i.test(data)).map(({ data }) => `Applications\\${data}`),
    ...[...own, ...shared].map(({ name }) => name),
  ];
  // What `reg` says about a value that is not there stands in brackets, in any language.
  return [...new Set(classes)].filter((name) => name !== "" && name[0] !== "(");
}

async function programOf(desktop: Desktop, id: string): Promise<Program | null> {
  const { host } = desktop;
  const [command] = await valuesOf(desktop, `HKCR\\${id}\\shell\\open\\command`, "/ve");
  const line = (command?.data ?? "").replace(
    /%([a-z][\w()]+)%/gi,
    (whole, name: string) => lookup(host, name) ?? whole,
  );
  // The program's path may have spaces without being in quotes.
  const [, quoted, bare, rest] = /^(?:"([^"]+)"|(.+?\.exe))(.*)$/i.exec(line) ?? [];
  const path = quoted ?? bare;
  if (!path || !/\.exe$/i.test(path) || !await desktop.isInstalled(path)) return null;
  const args = (rest.match(/(?:"[^"]*"|[^\s"])+/g) ?? []).filter((word) => !/^"?%[*2-9]"?$/.test(word))
    .map((word) => word.replaceAll('"', "").replace(/%[1lv]/gi, FILE));
  // A name in the middle of a shell's script would be read as code.
  if (args.some((word) => word.includes(FILE) && /\s/.test(word))) return null;
  const argv = [path, ...args, ...args.some((word) => word.includes(FILE)) ? [] : [FILE]];
  return { id, name: host.paths.name(path).slice(0, -4), argv, needsTerminal: false };
}

/** The installed programs that open an extension. Apps from the Store have no command line, and are left out. */
export async function windowsPrograms(desktop: Desktop, extension: string): Promise<Program[]> {
  if (!/^\.[^\\"%]+$/.test(extension)) return [];
  const found = await Promise.all((await classesFor(desktop, extension)).map((id) => programOf(desktop, id)));
  const programs = found.filter((program) => program !== null);
  const pathOf = (program: Program): string => program.argv[0].toLowerCase();
  return programs.filter((program, i) => programs.findIndex((other) => pathOf(other) === pathOf(program)) === i);
}
