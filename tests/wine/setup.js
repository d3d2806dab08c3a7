// Runs on Windows Deno before dlf. It moves the home into the sandbox, which Wine would not let a variable do, and
// sends the frames to a file.

if (!("WorkerGlobalScope" in globalThis)) {
  const home = Deno.env.get("DLF_TEST_HOME")?.replaceAll("/", "\\");
  if (home) {
    Deno.env.set("USERPROFILE", home);
    Deno.env.set("USERNAME", "ann");
    Deno.env.set("LF_CONFIG_HOME", `${home}\\.config`);
    Deno.env.set("LF_DATA_HOME", `${home}\\.local\\share`);
    Deno.env.set("ProgramData", `${home}\\.system`);
  }
  const frames = Deno.env.get("DLF_TEST_FRAMES");
  const stream = [Deno.stdout, Deno.stderr].find((candidate) => candidate.isTerminal());
  if (frames && stream) {
    const file = Deno.openSync(frames, { append: true });
    stream.writeSync = (bytes) => file.writeSync(bytes);
  }
}
