import type { ArchiveServices } from "../state/archive_services.ts";
import type { Family, Stage } from "./family.ts";

/** The family `archives`. */
export function open(_stage: Stage): Family<ArchiveServices> {
  throw new Error("archives: not built");
}
