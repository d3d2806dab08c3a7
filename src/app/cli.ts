// Chooses what to do from the command line. Each mode is loaded only when it is chosen.

import { commandLine, exit, print, printError } from "../platform/runtime.ts";
import { plainText } from "../text/escape.ts";
import { messageOf } from "../text/thrown.ts";
import { parseArguments, usage, UsageError } from "./flags.ts";
import { VERSION } from "./version.ts";

/** Gives the exit code, or nothing when the program goes on running. */
async function run(entry: () => string): Promise<number | void> {
  const invocation = parseArguments(commandLine());
  const { flags, operands } = invocation;
  const given = (name: string): boolean => flags[name] === "true";
  const printed = (text: string): number => {
    print(text);
    return 0;
  };
  if (given("help")) return printed(usage());
  if (given("version")) return printed(`dlf ${VERSION}\n`);
  if (given("doc")) return printed((await import("./manual.ts")).manual());
  if (flags.init) return printed((await import("./shell_init.ts")).shellInit(flags.init));
  if (flags.remote) return await (await import("../remote/command.ts")).runRemote(flags.remote, operands, given("0"));
  if (operands.length > 1) {
    throw new UsageError(`only one path can be given, not ${operands.length}; quote a path that has spaces`);
  }
  if (given("server")) return await (await import("./serve.ts")).serve(entry, flags.log);
  if (given("check")) return await (await import("./inspect.ts")).check(entry, flags.config || operands[0]);
  if (given("doctor")) return await (await import("./inspect.ts")).doctor(entry, flags.config);
  await (await import("./session.ts")).browse(entry, invocation);
}

/** Runs the program. `entry` gives the URL of its first module, which Deno is slow to work out. */
export async function main(entry: () => string): Promise<void> {
  const code = await run(entry).catch((error) => {
    printError(`dlf: ${plainText(messageOf(error))}\n`);
    return error instanceof UsageError ? 2 : 1;
  });
  if (typeof code === "number") exit(code);
}
