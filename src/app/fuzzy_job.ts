// Takes turns between walking, matching and listening for a new query.

import { MAX_PATHS, Ranking, walk } from "../files/fuzzy.ts";
import { visitedFolders } from "../persist/visits.ts";
import { abbreviateHome, expandHome } from "../text/path.ts";
import type { Bench, Jobs } from "./jobs.ts";

const TURN_MS = 8;
const REPORT_MS = 60;

async function* visited({ data }: Bench<"fuzzy">): AsyncGenerator<string[], void> {
  const { home, paths } = data.host;
  yield (await visitedFolders(data, Date.now() / 1000)).map((path) => abbreviateHome(path, home, paths));
}

/** Searches until it is cancelled. */
export async function search(
  { root, hidden, hiddenfiles }: Jobs["fuzzy"]["input"],
  bench: Bench<"fuzzy">,
): Promise<void> {
  const { fs, host: { home, paths } } = bench.data;
  const ranking = new Ranking(
    root === null,
    (text) => root === null ? expandHome(text, home, paths) : paths.resolve(root, `./${text}`),
  );
  const source = root === null ? visited(bench) : walk(fs, paths, root, hidden ? null : hiddenfiles);
  let walking = true;
  let reported = 0;
  let askers: typeof bench.questions = [];
  while (!bench.cancelled()) {
    for (const asked of bench.questions.splice(0)) {
      ranking.ask(asked.question.text);
      askers.push(asked);
    }
    for (const end = performance.now() + TURN_MS; performance.now() < end && (walking || !ranking.settled);) {
      if (!ranking.settled) ranking.step();
      else {
        const { done, value } = await source.next();
        if (!done) ranking.add(value);
        walking = !done && ranking.size < MAX_PATHS;
      }
    }
    const busy = walking || !ranking.settled;
    const due = askers.filter(({ question }) => !question.final || !busy);
    askers = askers.filter((asker) => !due.includes(asker));
    for (const asker of due) asker.answer(ranking.found(walking));
    if (!busy || performance.now() - reported > REPORT_MS) {
      bench.report(ranking.found(walking));
      reported = performance.now();
    }
    if (busy) await bench.backend.breathe();
    else if (bench.questions.length === 0 && !bench.cancelled()) await bench.stirred();
  }
}
