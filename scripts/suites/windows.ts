import { type Bed, suite } from "./suite.ts";

/** The tests that need neither glibc nor a pty, and so run on every system. */
const ANYWHERE = ["text", "parser", "sort", "terminal", "shell", "backends", "windows"].map((name) =>
  `tests/unit/${name}_test.ts`
);

/** The suites of a system that is not Linux. */
export async function elsewhereSuites(scratch: string): Promise<void> {
  await suite("Unit tests that run on every system", ANYWHERE, `${scratch}/unit.xml`);
}

/** The suites that run on Windows Deno under Wine. */
export async function wineSuites(_bed: Bed): Promise<void> {}
