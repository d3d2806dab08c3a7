import configuration from "../../docs/configuration.md" with { type: "text" };
import files from "../../docs/files.md" with { type: "text" };
import formats from "../../docs/formats.md" with { type: "text" };
import fromLf from "../../docs/from-lf.md" with { type: "text" };
import previews from "../../docs/previews.md" with { type: "text" };
import remote from "../../docs/remote.md" with { type: "text" };
import shells from "../../docs/shells.md" with { type: "text" };
import tutorial from "../../docs/tutorial.md" with { type: "text" };
import { reference } from "./reference.ts";

/** The pages of the manual, as Markdown. */
export const PAGES: readonly string[] = [
  tutorial,
  reference(),
  configuration,
  shells,
  files,
  previews,
  remote,
  formats,
  fromLf,
];

const WIDTH = 78;

function fill(text: string, indent: string, first: string = indent): string {
  const lines = text.replace(/\s+/g, " ").match(new RegExp(`\\S.{0,${WIDTH - indent.length - 1}}(?= |$)|\\S+`, "g")) ??
    [];
  return first + lines.join(`\n${indent}`);
}

function entry(row: string): string {
  const [term, ...rest] = row.split(/(?<!\\)\|/).map((cell) => cell.trim().replaceAll("\\|", "|")).filter(Boolean);
  return `${[term, ...rest.slice(0, -1)].join("  ")}\n${fill(rest.at(-1) ?? "", "    ")}`;
}

function block(text: string): string {
  if (text.startsWith("```")) return text.replace(/^```.*\n|\n```$/g, "").replace(/^/gm, "    ");
  if (text.startsWith("|")) return text.split("\n").slice(2).map(entry).join("\n");
  const plain = text.replace(/\[([^\]]+)\]\([^)]+\)/g, "$1");
  return text.startsWith("- ")
    ? plain.split(/^- /m).slice(1).map((item) => fill(item, "  ", "- ")).join("\n")
    : fill(plain, "");
}

/** The manual as plain text for a pager. A table's rows become entries. */
export function manual(): string {
  return `${PAGES.join("\n").match(/^```[^]*?\n```$|^.+(?:\n.+)*/gm)!.map(block).join("\n\n")}\n`;
}
