import type { Bed } from "./suite.ts";

/** The suites that run on real file systems. */
export async function diskSuites(_bed: Bed): Promise<void> {}
