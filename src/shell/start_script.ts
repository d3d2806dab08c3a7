// Starting dlf from a POSIX shell.

import { quotePosix } from "./quoting.ts";

/** Goes to the nearest folder that exists, since Deno gives up at once in one that was deleted. */
export const LEAVE_DELETED_FOLDER = `if ! { [ "$PWD" != . ] && [ . -ef "$PWD" ]; } && ! env pwd -P >/dev/null 2>&1; then
  up=$PWD
  until [ "\${up#/}" = "$up" ] || [ -d "$up" ]; do up=\${up%/*}; done
  case $up in /*) cd "$up" ;; *) cd / ;; esac
fi`;

/** A script that passes its arguments on to `argv`. */
export function startScript(argv: readonly string[]): string {
  return `#!/bin/sh\n${LEAVE_DELETED_FOLDER}\nexec ${argv.map(quotePosix).join(" ")} "$@"\n`;
}
