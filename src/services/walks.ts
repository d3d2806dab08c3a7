import type { WalkServices } from "../state/walk_services.ts";
import type { Family, Stage } from "./family.ts";

/** The family `walks`. */
export function open(_stage: Stage): Family<WalkServices> {
  throw new Error("walks: not built");
}
