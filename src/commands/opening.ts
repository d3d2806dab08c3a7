import type { Command } from "./command.ts";

/** Opening files with a chosen program. */
export const OPENING: readonly Command[] = [];
