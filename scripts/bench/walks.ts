import type { Row, Setup } from "./common.ts";

/** The groups, by the name that selects them. */
export const WALKS_GROUPS: Readonly<Record<string, (setup: Setup) => Row[]>> = {};
