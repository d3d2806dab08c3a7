import { withFile } from "../files/io.ts";
import { exit, print, printError, printsToTerminal } from "../platform/runtime.ts";
import { lineProblem } from "../remote/wire.ts";
import type { Ending } from "../state/terminal_services.ts";
import { encode } from "../text/bytes.ts";
import { plainText } from "../text/escape.ts";
import { messageOf } from "../text/thrown.ts";
import type { Session } from "./family.ts";

/** Restores the terminal, writes what the flags ask for, and ends the process. */
export async function finish(
  { world, screen, flags }: Session,
  { code, cwd, chosen }: Ending,
): Promise<never> {
  const { host, backend: { fs } } = world;
  const nul = flags["0"] === "true";
  screen.release();
  const outputs = [[[cwd], "print-last-dir", "last-dir-path"], [chosen, "print-selection", "selection-path"]] as const;
  for (const [records, prints, writes] of outputs) {
    if (records.length === 0 || flags[prints] !== "true" && !flags[writes]) continue;
    try {
      if (!nul && lineProblem(records)) throw new Error(lineProblem(records));
      const ended = (list: readonly string[]): string => list.map((record) => record + (nul ? "\0" : "\n")).join("");
      // As in lf, a file has no newline after its last line.
      const contents = encode(nul ? ended(records) : records.join("\n"));
      if (flags[writes]) {
        await withFile(fs, host.paths.resolve(host.cwd, flags[writes]), "replace", (file) => file.write(contents));
      }
      if (flags[prints] === "true") print(ended(printsToTerminal() ? records.map(plainText) : records));
    } catch (error) {
      printError(`dlf: ${plainText(messageOf(error))}\n`);
      code ||= 1;
    }
  }
  exit(code);
}
