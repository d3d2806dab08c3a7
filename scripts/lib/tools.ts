// What the build scripts share.

/** The project's folder. */
export const ROOT: string = import.meta.dirname!.replace(/[\\/]scripts[\\/]lib$/, "");

/** Runs Deno in the project's folder, and gives whether it succeeded and all that it printed. */
export async function deno(
  args: readonly string[],
  env: Record<string, string> = {},
): Promise<{ ok: boolean; output: string }> {
  const command = new Deno.Command(Deno.execPath(), { args: [...args], cwd: ROOT, env: { NO_COLOR: "1", ...env } });
  const { success, stdout, stderr } = await command.output();
  return { ok: success, output: new TextDecoder().decode(stdout) + new TextDecoder().decode(stderr) };
}

/** Gives `work` a folder that is removed afterwards. */
export async function withScratch<T>(work: (folder: string) => Promise<T>, parent?: string): Promise<T> {
  const folder = await Deno.makeTempDir({ prefix: "dlf-", dir: parent });
  try {
    return await work(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

/** Runs a script's work, and ends with a one-line message when it fails. */
export async function runScript(work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    Deno.exit(1);
  }
}
