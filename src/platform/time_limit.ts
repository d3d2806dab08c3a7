// Breaks off code that runs too long. Ending a worker does not: Deno lets it finish what it is running, so a regular
// expression that backtracks for ever would keep a processor busy until dlf exits.

import { nodeModule } from "./node.ts";

interface NodeVm {
  createContext(scope: object): object;
  readonly Script: new (code: string) => { runInContext(context: object, options: { timeout: number }): unknown };
}

/** Gives what `work` gives, or undefined when it has been broken off after `ms`. A call costs some 20 microseconds. */
export type TimeLimit = <T>(ms: number, work: () => T) => T | undefined;

/** Loads what a time limit needs, which takes 20 ms. */
export async function openTimeLimit(): Promise<TimeLimit> {
  const { createContext, Script } = await nodeModule<NodeVm>("vm");
  const scope: { work: (() => unknown) | null } = { work: null };
  const context = createContext(scope);
  const script = new Script("work()");
  return <T>(ms: number, work: () => T) => {
    scope.work = work;
    try {
      return script.runInContext(context, { timeout: ms }) as T;
    } catch (error) {
      if ((error as { code?: string }).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return undefined;
      throw error;
    } finally {
      scope.work = null;
    }
  };
}
