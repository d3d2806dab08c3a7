// Checks a built executable on any system, without a terminal: `deno run -A scripts/smoke.ts PATH`.

import { ROOT, runScript, withScratch } from "./lib/tools.ts";

await runScript(() =>
  withScratch(async (home) => {
    const program = await Deno.realPath(Deno.args[0]);
    const env = { LF_CONFIG_HOME: home, LF_DATA_HOME: home, XDG_RUNTIME_DIR: home, USERNAME: `smoke${Deno.pid}` };
    const run = async (...args: string[]): Promise<string | null> => {
      const { success, stdout } = await new Deno.Command(program, { args, env, cwd: home }).output();
      return success ? new TextDecoder().decode(stdout) : null;
    };
    const expect = async (pattern: RegExp, ...args: string[]): Promise<void> => {
      const output = await run(...args);
      if (output === null || !pattern.test(output)) {
        throw new Error(`dlf ${args.join(" ")} gave ${JSON.stringify(output)}`);
      }
    };
    await expect(/^dlf \d/, "-version");
    await expect(/with-files/, "-doc");
    await expect(/^$/, "-check", "-config", `${ROOT}/lfrc.example`);
    await expect(/back end +(libc|portable)/, "-doctor");

    const server = new Deno.Command(program, { args: ["-server"], env }).spawn();
    try {
      for (let tries = 0; tries < 100 && await run("-remote", "list") === null; tries++);
      await expect(/^$/, "-remote", `save\ncopy\n${home}\n\nlist`);
      await expect(/^copy\n.+\n\n$/, "-remote", "load");
    } finally {
      server.kill();
      await server.status;
    }
    console.log("the smoke test passed");
  })
);
