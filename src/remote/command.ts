// `dlf -remote`.

import { quote } from "../lang/words.ts";
import { print, printError, printsToTerminal, readMachine, sleep } from "../platform/runtime.ts";
import { unlessUntrusted } from "../platform/sockets.ts";
import { hostOf, lookup } from "../state/host.ts";
import { plainText } from "../text/escape.ts";
import { endpointOf, ERROR, exchange, parseReply } from "./wire.ts";

const RETRY_MS = 3000;

/** Keeps a newline inside quotes, as in `send $id select "$f"`, from ending the line. */
function keepTogether(text: string): string {
  if (!text.includes("\n") || !/^send\s+(\d+\s+)?:?[a-z]/.test(text)) return text;
  return text.replace(
    /\\.|"(?:\\[^]|[^"\\])*"|(?<!\w)'[^']*'/g,
    (quoted) => quoted.replaceAll("\n", quoted[0] === '"' ? "\\n" : `'"\\n"'`),
  );
}

/** The lines to send for a `-remote` text and its operands. */
export function remoteText(text: string, operands: readonly string[], nul: boolean): string {
  const whole = [keepTogether(text.trimEnd()), ...operands.map(quote)].join(" ");
  return nul && /^\s*query\s+\S+\s+\S/.test(whole) ? `${whole} -0` : whole;
}

/** Whether the answer says that the server, or the instance `parent`, is not there yet. */
function cameEarly(request: string, answer: string | null, parent: string): boolean {
  if (answer === null) return !request.startsWith("quit");
  return answer.startsWith(ERROR) && /^\w+: no such client id/.test(answer.slice(ERROR.length)) &&
    request.split(/\s+/)[1] === parent;
}

/** Sends a command to the server, prints the answer, and gives the exit code. */
export async function runRemote(text: string, operands: readonly string[], nul: boolean): Promise<number> {
  const host = hostOf(readMachine());
  const endpoint = endpointOf(host, false);
  const request = remoteText(text, operands, nul);
  // A command that an instance has just started may be quicker than that instance is in joining its server.
  const parent = lookup(host, "lf_flag_single") === "false" && lookup(host, "id");
  for (const deadline = Date.now() + RETRY_MS;; await sleep(20)) {
    const answer = await exchange(endpoint, request).catch(unlessUntrusted);
    if (parent && cameEarly(request, answer, parent) && Date.now() < deadline) continue;
    if (answer === null) throw new Error(`no server is listening at ${endpoint.address}`);
    const all = parseReply(answer);
    const errors = all.filter((line) => line.startsWith(ERROR));
    const records = all.filter((line) => !line.startsWith(ERROR));
    const shown = printsToTerminal() ? records.map((record) => record.split("\t").map(plainText).join("\t")) : records;
    print(shown.map((record) => record + (nul ? "\0" : "\n")).join(""));
    for (const error of errors) printError(`dlf: ${plainText(error.slice(ERROR.length))}\n`);
    return errors.length > 0 ? 1 : 0;
  }
}
