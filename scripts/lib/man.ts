import { PAGES } from "../../src/app/manual.ts";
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
    // A table becomes a list of terms. Its heading and rule are left out.
    if ([line, lines[i + 1]].some((row) => /^\| -/.test(row))) return [];
    const [term, ...rest] = line.split(/(?<!\\)\|/).map((cell) => cell.trim()).filter(Boolean);
    return [".TP", inline(term), inline(rest.join("; "))];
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
