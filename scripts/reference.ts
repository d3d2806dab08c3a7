// `deno task docs`: writes docs/reference.md.

import { reference } from "../src/app/reference.ts";
import { ROOT } from "./lib/tools.ts";

await Deno.writeTextFile(`${ROOT}/docs/reference.md`, reference());
console.log("wrote docs/reference.md");
