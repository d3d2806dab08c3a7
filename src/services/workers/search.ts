// Takes turns between walking, matching and listening for a new query.

import { MAX_PATHS, Ranking } from "../../files/fuzzy.ts";
import { pathsBelow } from "../../files/fuzzy_walk.ts";
import { DataFolder } from "../../persist/data_folder.ts";
import { visitedFolders } from "../../persist/visits.ts";
import type { Found, FuzzyQuery, FuzzyRequest } from "../../state/search_services.ts";
import { abbreviateHome, expandHome } from "../../text/path.ts";
import type { OrderContext } from "./order.ts";

/** A query, and whether the reply is the paths of all matches in place of the best rows. */
export type Question = FuzzyQuery & { readonly all: boolean };
export type Reply = Found | readonly string[];

const TURN_MS = 8;
const REPORT_MS = 60;

async function* visited(data: DataFolder): AsyncGenerator<string[], void> {
  const { home, paths } = data.host;
  yield (await visitedFolders(data, Date.now() / 1000)).map((path) => abbreviateHome(path, home, paths));
}

/** Searches until it is cancelled. */
export async function fuzzy(
  { root, hidden, hiddenfiles }: FuzzyRequest,
  context: OrderContext<Found, Question, Reply>,
): Promise<void> {
  const { fs, host, host: { home, paths } } = context.data;
  const ranking = new Ranking(
    root === null,
    (text) => root === null ? expandHome(text, home, paths) : paths.resolve(root, `./${text}`),
  );
  const source = root === null ? visited(context.data) : pathsBelow(fs, host, root, hidden ? null : hiddenfiles);
  let walking = true;
  let reported = 0;
  let askers: typeof context.questions = [];
  while (!context.cancelled()) {
    for (const asked of context.questions.splice(0)) {
      ranking.ask(asked.question.text);
      askers.push(asked);
    }
    // The walk waits for one who wants all present matches, or there would always be more to try.
    const holdsStill = askers.some(({ question }) => question.all && !question.final);
    for (const end = performance.now() + TURN_MS; performance.now() < end && (walking || !ranking.settled);) {
      if (!ranking.settled) ranking.step();
      else if (holdsStill) break;
      else {
        const { done, value } = await source.next();
        if (!done) ranking.add(value);
        walking = !done && ranking.size < MAX_PATHS;
      }
    }
    const busy = walking || !ranking.settled;
    const due = askers.filter(({ question }) => question.final ? !busy : !question.all || ranking.settled);
    askers = askers.filter((asker) => !due.includes(asker));
    for (const asker of due) asker.answer(asker.question.all ? ranking.all() : ranking.found(walking));
    if (!busy || performance.now() - reported > REPORT_MS) {
      context.report(ranking.found(walking));
      reported = performance.now();
    }
    if (busy) await context.backend.breathe();
    else if (context.questions.length === 0 && !context.cancelled()) await context.stirred();
  }
}
