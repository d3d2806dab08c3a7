// What instances share: the clipboard, marks and tags through files, and commands through the server.

import { ask, fail, noted, request } from "../state/effects.ts";
import { hook, later } from "../state/queue.ts";
import type { State, Transition } from "../state/state.ts";
import type { StoreChange, Stored } from "../state/store_services.ts";
import { compareText } from "../text/format.ts";

/** Takes in what was read from the shared files. */
export function absorb(state: State, { problems, ...parts }: Stored): State {
  return problems.reduce(fail, { ...state, ...parts });
}

/** Reads shared files, so that a change by a script or by lf is noticed, and then goes on. */
export function withStored(state: State, parts: readonly ("clipboard" | "marks" | "tags")[], then: Transition): State {
  return ask(state, "store.read", parts, (later, stored) => then(absorb(later, stored)), {
    subject: state.host.dataFolder,
  });
}

/** Writes a change, and tells the other instances. */
export function store(state: State, change: StoreChange, then: Transition = (same) => same): State {
  return ask(
    state,
    "store.change",
    change,
    (later, stored) => then(request(absorb(later, stored), "remote.broadcast", "sync")),
    {
      subject: state.host.dataFolder,
    },
  );
}

/** Joins the server unless that is under way, and then runs `on-init`. */
export function joinServer(state: State): State {
  if (state.latest.server) return state;
  const joining = noted(state, "server", "joined");
  const init = (last: State): State => later(last, (ready) => hook(ready, "on-init"));
  return state.flags.single === "true" ? init(joining) : request(joining, "remote.join", null, {
    done: init,
    failed: (last, message) => init(fail(last, message)),
    report: (last, { text, query }) => ({
      ...last,
      inbox: [...last.inbox, query === null ? { kind: "remote", text } : { kind: "query", text, id: query }],
    }),
  });
}

/** Every mark and its folder, in order. */
export function allMarks(state: State): [string, string][] {
  const saved = [...state.marks].filter(([key]) => !state.tempMarks.has(key));
  return [...saved, ...state.tempMarks.entries()].sort(([a], [b]) => compareText(a, b));
}
