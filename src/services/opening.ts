import type { OpeningServices } from "../state/opening_services.ts";
import type { Family, Stage } from "./family.ts";

/** The family `opening`. */
export function open(_stage: Stage): Family<OpeningServices> {
  throw new Error("opening: not built");
}
