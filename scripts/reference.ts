// `deno task docs`: writes docs/reference.md.

import { reference } from "./lib/reference.ts";
import { ROOT } from "./lib/tools.ts";

await Deno.writeTextFile(`${ROOT}/docs/reference.md`, reference());
console.log("wrote docs/reference.md");
