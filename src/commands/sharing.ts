// What instances share: the clipboard, marks and tags through files, and commands through the server.

import { ask, fail, noted, request } from "../state/effects.ts";
import { hook, later } from "../state/queue.ts";
import type { StoreChange, Stored } from "../state/services.ts";
import type { State, Transition } from "../state/state.ts";

/** Takes in what was read from the shared files. */
export function absorb(state: State, { problems, ...parts }: Stored): State {
  return problems.reduce(fail, { ...state, ...parts });
}

/** Reads shared files, so that a change by a script or by lf is noticed, and then goes on. */
export function withStored(state: State, parts: readonly ("clipboard" | "marks" | "tags")[], then: Transition): State {
  return ask(state, "readStored", parts, (later, stored) => then(absorb(later, stored)), {
    subject: state.host.dataFolder,
  });
}

/** Writes a change, and tells the other instances. */
export function store(state: State, change: StoreChange, then: Transition = (same) => same): State {
  return ask(state, "store", change, (later, stored) => then(request(absorb(later, stored), "broadcast", "sync")), {
    subject: state.host.dataFolder,
  });
}

/** Joins the server unless that is under way, and then runs `on-init`. */
export function joinServer(state: State): State {
  if (state.latest.server) return state;
  const joining = noted(state, "server", "joined");
  const init = (last: State): State => later(last, (ready) => hook(ready, "on-init"));
  return state.flags.single === "true" ? init(joining) : request(joining, "connect", null, {
    done: init,
    failed: (last, message) => init(fail(last, message)),
    report: (last, { text, query }) => ({
      ...last,
      inbox: [...last.inbox, query === null ? { kind: "remote", text } : { kind: "query", text, id: query }],
    }),
  });
}
