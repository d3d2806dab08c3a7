// The terminal, and the end of the program.

import { stopProcess, within } from "../platform/runtime.ts";
import type { TerminalServices } from "../state/terminal_services.ts";
import { encode } from "../text/bytes.ts";
import type { Family, Stage } from "./family.ts";
import { finish } from "./finish.ts";

/** How long tasks, previewers and writes may hold up the exit. */
const CLOSING_MS = 4000;

/** The family `terminal`. */
export function open(stage: Stage): Family<TerminalServices> {
  const { screen, serve } = stage;
  return {
    firstFrame: () => stage.firstFrame,
    write: (text) => screen.write(text),
    copyText: (text) => screen.write(`\x1b]52;c;${encode(text).toBase64()}\x07`),
    repaint: () => stage.repaint(),
    async suspend() {
      await serve("previews.leave", "");
      screen.release();
      try {
        stopProcess();
      } finally {
        screen.take();
        stage.repaint();
      }
    },
    async exit(ending) {
      await within(CLOSING_MS, stage.close());
      await serve("remote.leave", ending.autoquit);
      await finish(stage, ending);
    },
  };
}
