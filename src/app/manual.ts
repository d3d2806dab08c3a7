import configuration from "../../docs/configuration.md" with { type: "text" };
import files from "../../docs/files.md" with { type: "text" };
import formats from "../../docs/formats.md" with { type: "text" };
import fromLf from "../../docs/from-lf.md" with { type: "text" };
import previews from "../../docs/previews.md" with { type: "text" };
import reference from "../../docs/reference.md" with { type: "text" };
import remote from "../../docs/remote.md" with { type: "text" };
import shells from "../../docs/shells.md" with { type: "text" };
import tutorial from "../../docs/tutorial.md" with { type: "text" };

/** The pages of the manual, as Markdown. */
export const PAGES: readonly string[] = [
  tutorial,
  reference,
  configuration,
  shells,
  files,
  previews,
  remote,
  formats,
  fromLf,
];

/** The manual as plain text. A table's rows become entries, which fit a pager better. */
export function manual(): string {
  return PAGES.join("\n").replace(/\[([^\]]+)\]\([^)]+\)/g, "$1").replace(/^\|.*\n\| -.*\n/gm, "").replace(
    /^\|.*$/gm,
    (row) => {
      const [term, ...rest] = row.split(/(?<!\\)\|/).map((cell) => cell.trim().replaceAll("\\|", "|")).filter(Boolean);
      return `${[term, ...rest.slice(0, -1)].join("  ")}\n    ${rest.at(-1)}`;
    },
  );
}
