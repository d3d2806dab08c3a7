// Searches below a folder, in a worker.

import type { Found, FuzzyQuery, SearchServices } from "../state/search_services.ts";
import type { Family, Stage } from "./family.ts";
import type { Handle } from "./workers/pool.ts";

/** The family `search`. */
export function open({ workers }: Stage): Family<SearchServices> {
  let running: Handle<void, FuzzyQuery, Found> | undefined;
  return {
    fuzzy(request, report) {
      running = workers.start("search", "fuzzy", request, report);
      return running.result;
    },
    fuzzyQuery(query) {
      if (query) return running!.ask(query);
      running?.cancel();
      return null;
    },
  };
}
