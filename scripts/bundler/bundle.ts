// Makes the one-file bundle: `deno bundle` joins the modules, `layout.ts` arranges them, and `deno bundle` minifies.

import { deno, ROOT, withScratch } from "../lib/tools.ts";
import { EAGER, layOut, type Probe, type Profile } from "./layout.ts";
import { callingLoader, LIBRARIES, librariesIn, LIBRARY_IMPORTS, loaderOf } from "./libraries.ts";
import { licencesOf } from "./licences.ts";
import { programOf } from "./modules.ts";

/** The file that lists what a start uses: on each line a module's path, and then its names. */
export const PROFILE_FILE: string = `${ROOT}/scripts/bundler/profile.txt`;

function storedProfile(): Profile {
  const rows = Deno.readTextFileSync(PROFILE_FILE).split(/\r?\n/).map((line) => line.split(" "));
  return new Set(rows.flatMap(([path, ...names]) => names.map((name) => `${path} ${name}`)));
}

/** What to bundle, when it is not dlf as it is shipped. */
export interface Variant {
  readonly entry?: string;
  readonly profile?: Profile;
  readonly probe?: Probe;
}

async function bundled(entry: string, output: string, ...flags: string[]): Promise<string> {
  const { ok, output: log } = await deno(["bundle", "-q", "--platform=browser", ...flags, "-o", output, entry]);
  if (!ok) throw new Error(log);
  return await Deno.readTextFile(output);
}

/** Writes a whole program as one file. */
export function bundle(
  output: string,
  { entry = "main.ts", profile = storedProfile(), probe }: Variant = {},
): Promise<void> {
  return withScratch(async (scratch) => {
    const joined = await bundled(entry, `${scratch}/joined.js`, "--external", LIBRARY_IMPORTS);
    const sources = [joined];
    const libraries = new Map<string, string>();
    for (const name of librariesIn(joined)) {
      sources.push(await bundled(`${LIBRARIES}/${name}`, `${scratch}/library.js`));
      libraries.set(name, await bundled(`${LIBRARIES}/${name}`, `${scratch}/library.js`, "--minify", "--format=cjs"));
    }
    const program = programOf(callingLoader(joined));
    await Deno.writeTextFile(`${scratch}/arranged.js`, layOut(program, profile, probe));
    const minified = await bundled(`${scratch}/arranged.js`, `${scratch}/minified.js`, "--minify");
    const text = "// dlf, a terminal file manager. MIT licence. Run it with: deno run -A dlf.js\n" +
      minified.replaceAll(`${EAGER}(`, "(") + loaderOf(libraries) + licencesOf(sources);
    await Deno.mkdir(output.replace(/[\\/][^\\/]*$/, ""), { recursive: true });
    // One character beyond ASCII would make V8 convert the whole file at every start.
    const ascii = text.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
    await Deno.writeTextFile(`${output}.part`, ascii);
    await Deno.rename(`${output}.part`, output);
  });
}
