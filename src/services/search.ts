// Searches below a folder, in a worker.

import type { Found, SearchServices } from "../state/search_services.ts";
import type { Family, Stage } from "./family.ts";
import type { Handle } from "./workers/order.ts";
import type { Question, Reply } from "./workers/search.ts";

/** The family `search`. */
export function open({ workers }: Stage): Family<SearchServices> {
  let running: Handle<void, Question, Reply> | undefined;
  return {
    fuzzy(request, report) {
      running = workers.start("search", "fuzzy", request, report);
      return running.result;
    },
    fuzzyQuery(query) {
      if (query) return running!.ask({ ...query, all: false }) as Promise<Found | null>;
      running?.cancel();
      return null;
    },
    fuzzyMatches: (query) => running!.ask({ ...query, all: true }) as Promise<readonly string[] | null>,
  };
}
