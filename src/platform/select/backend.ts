import { withQuickFirstFrame } from "../first_frame/backend.ts";
import { libcBackend } from "../libc/backend.ts";
import { usesLibc } from "../libc/calls.ts";
import type { Backend } from "../system.ts";

/** The back end for this system, or the portable one when `forced` says so. With `blocking`, calls wait in place. */
export async function openBackend(forced: string | undefined, blocking: boolean): Promise<Backend> {
  if (!usesLibc(forced)) return (await import("../portable/backend.ts")).portableBackend(blocking);
  return blocking ? libcBackend(true) : withQuickFirstFrame(libcBackend(false));
}
