// Asking for an archive's password.

import { NEEDS_PASSWORD } from "../state/archive_services.ts";
import type { State } from "../state/state.ts";
import { showText } from "../text/escape.ts";
import { openPrompt } from "./prompt.ts";

/** Whether another password would cure a failure. */
export function needsPassword(error: string): boolean {
  return error.endsWith(NEEDS_PASSWORD);
}

/** Asks for an archive's password, and goes on with it. With `wrong`, the prompt says that the last one failed. */
export function askPassword(
  state: State,
  archive: string,
  then: (state: State, password: string) => State,
  wrong: boolean = false,
): State {
  const name = showText(state.host.paths.name(archive));
  const prefix = `${wrong ? "wrong password; try again" : "password"} for '${name}': `;
  return openPrompt(state, { mode: "password", prefix, secret: true, stays: true, enter: then });
}
