// The loop: events go through `update`, frames go to the screen, and effects go to the services.

import { awaitedThing, lacksRows } from "../core/reconcile.ts";
import { update } from "../core/update.ts";
import { tendHeap } from "../platform/heap.ts";
import { after } from "../platform/runtime.ts";
import type { Serve } from "../services/family.ts";
import { fail } from "../state/effects.ts";
import type { Effect, State, Transition } from "../state/state.ts";
import { messageOf } from "../text/thrown.ts";

/** After the first of these a wait shows on screen, and after both keys no longer queue behind it. */
const SLOW_MS = 100;
const STALLED_MS = 2000;

/** Whether a query was answered and nothing else happened, so that the reply need not wait for a frame. */
function onlyReplies(before: State, after: State, effects: readonly Effect[]): boolean {
  return effects[0]?.kind === "remote.reply" &&
    (Object.keys(after) as (keyof State)[]).every((key) =>
      key === "inbox" || key === "effects" || before[key] === after[key]
    );
}

/** Holds the one changing thing in dlf: which state is current. */
export class Runner {
  private readonly events: Transition[] = [];
  private busy = false;
  private awaited = "";
  private wait = 0;

  /** `paint` is given each state that is worth a frame. `crash` is given what the core throws. */
  constructor(
    public state: State,
    private readonly serve: Serve,
    private readonly paint: (state: State) => void,
    private readonly crash: (error: unknown) => void,
  ) {}

  /** Applies an event. */
  readonly dispatch = (event: Transition): void => {
    this.events.push(event);
    if (this.busy) return;
    this.busy = true;
    try {
      for (let next; (next = this.events.shift());) this.apply(next);
    } catch (error) {
      this.crash(error);
    }
    this.busy = false;
  };

  private apply(event: Transition): void {
    const before = this.state;
    let state = update(before, event);
    if (state === before) return;
    const { effects } = state;
    const awaited = awaitedThing(state);
    const changed = awaited !== this.awaited;
    if (effects.length > 0 || changed && state.patience !== "fresh") {
      state = { ...state, effects: [], patience: changed ? "fresh" : state.patience };
    }
    this.state = state;
    // A frame that is about to be outdated would only flicker.
    const settling = state.patience === "fresh" &&
      (state.phase === "starting" || state.waiting || state.queue || lacksRows(state));
    if (!state.parked && !settling && !onlyReplies(before, state, effects)) {
      this.paint(state);
      tendHeap();
    }
    for (const effect of effects) this.start(effect);
    if (!changed) return;
    this.awaited = awaited;
    this.timeWait(awaited);
  }

  private timeWait(awaited: string): void {
    const wait = ++this.wait;
    if (awaited === "") return;
    after(SLOW_MS, () => {
      if (wait !== this.wait) return;
      this.dispatch((state) => ({ ...state, patience: "slow" }));
      if (awaited.startsWith("preview")) return;
      after(STALLED_MS, () => {
        if (wait === this.wait) this.dispatch((state) => ({ ...state, patience: "stalled" }));
      });
    });
  }

  private start({ kind, input, done, failed = fail, report }: Effect): void {
    const takeNews = (news: unknown): void => {
      if (report) this.dispatch((state) => report(state, news as never));
    };
    this.serve(kind, input, takeNews).then(
      (result) => {
        if (done) this.dispatch((state) => done(state, result));
      },
      (error) => this.dispatch((state) => failed(state, messageOf(error))),
    );
  }
}
