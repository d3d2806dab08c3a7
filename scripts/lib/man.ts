import { cellsOf, PAGES } from "../../src/app/manual.ts";
import { VERSION } from "../../src/app/version.ts";

function inline(text: string): string {
  return text.replace(/\[([^\]]+)\]\([^)]+\)/g, "$1").replaceAll("\\|", "|").replaceAll("\\", "\\e").replaceAll(
    "-",
    "\\-",
  )
    .replace(/(`+) ?(.+?) ?\1|\*\*(.+?)\*\*/g, "\\fB$2$3\\fR").replace(/^[.']/, "\\&$&");
}

function roff(markdown: string): string[] {
  let inCode = false;
  let headings: string[] = [];
  return markdown.split("\n").flatMap((line, i, lines) => {
    if (line.startsWith("```")) {
      inCode = !inCode;
      return inCode ? [".RS 4", ".nf"] : [".fi", ".RE"];
    }
    if (inCode) return [`\\&${line.replaceAll("\\", "\\e").replaceAll("-", "\\-")}`];
    if (line === "") return [".PP"];
    if (line.startsWith("#")) {
      return [line.startsWith("##") ? `.SS ${inline(line.replace(/^#+ /, ""))}` : `.SH ${line.slice(2).toUpperCase()}`];
    }
    if (/^(-|\d+\.) /.test(line)) return [".IP \\(bu 2", inline(line.replace(/^\S+ /, ""))];
    if (!line.startsWith("|")) return [inline(line.trim())];
    // A table becomes a list of terms under its first heading. With more than two columns, each cell is labelled.
    if (line.startsWith("| -")) return [];
    if (lines[i + 1]?.startsWith("| -")) {
      headings = cellsOf(line);
      return [".TP", ...[headings[0], headings.slice(1).join("; ")].map((text) => `\\fI${inline(text)}\\fR`)];
    }
    const [term, ...rest] = cellsOf(line);
    const cells = rest.map((cell, at) => cell && rest.length > 1 ? `${headings[at + 1]}: ${cell}` : cell);
    return [".TP", inline(term), ...cells.filter(Boolean).flatMap((cell, at) => [...at ? [".br"] : [], inline(cell)])];
  });
}

/** The manual as a man page. */
export function manPage(): string {
  const head = [
    `.TH DLF 1 "" "dlf ${VERSION}"`,
    ".SH NAME",
    "dlf \\- terminal file manager",
    ".SH SYNOPSIS",
    "\\fBdlf\\fR [FLAGS] [FOLDER or FILE]",
  ];
  return [...head, ...PAGES.flatMap(roff), ""].join("\n");
}
