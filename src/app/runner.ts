// The loop: events go through `update`, frames go to the screen, and effects go to the services.

import { awaitedThing, lacksRows } from "../commands/reconcile.ts";
import { update } from "../commands/update.ts";
import { after } from "../platform/runtime.ts";
import { fail } from "../state/effects.ts";
import type { Services } from "../state/services.ts";
import type { Effect, State, Transition } from "../state/state.ts";
import { messageOf } from "../text/thrown.ts";

/** A function for each service. */
export type Handlers = {
  readonly [Kind in keyof Services]: (
    input: Parameters<Services[Kind]>[0],
    report: (news: Parameters<Services[Kind]>[1]) => void,
  ) => ReturnType<Services[Kind]> | Promise<ReturnType<Services[Kind]>>;
};

/** After the first of these a wait shows on screen, and after both keys no longer queue behind it. */
const SLOW_MS = 100;
const STALLED_MS = 2000;

/** Whether a query was answered and nothing else happened, so that the reply need not wait for a frame. */
function onlyReplies(before: State, after: State, effects: readonly Effect[]): boolean {
  return effects[0]?.kind === "reply" &&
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

  /**
   * `paint` is given each state that is worth a frame. `crash` is given what the core throws. No
   * wait is timed before `firstWait` settles.
   */
  constructor(
    public state: State,
    private readonly handlers: Handlers,
    private readonly paint: (state: State) => void,
    private readonly crash: (error: unknown) => void,
    private readonly firstWait?: Promise<void>,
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
    if (!state.parked && !settling && !onlyReplies(before, state, effects)) this.paint(state);
    for (const effect of effects) this.start(effect);
    if (changed) this.timeWait(this.awaited = awaited);
  }

  private async timeWait(awaited: string): Promise<void> {
    const wait = ++this.wait;
    if (awaited === "") return;
    await this.firstWait;
    if (wait !== this.wait) return;
    after(SLOW_MS, () => {
      if (wait !== this.wait) return;
      this.dispatch((state) => ({ ...state, patience: "slow" }));
      if (awaited.startsWith("preview")) return;
      after(STALLED_MS, () => wait === this.wait && this.dispatch((state) => ({ ...state, patience: "stalled" })));
    });
  }

  private start({ kind, input, done, failed = fail, report }: Effect): void {
    const handler = this.handlers[kind] as (input: unknown, report: (news: never) => void) => unknown;
    Promise.try(handler, input, (news: never) => report && this.dispatch((state) => report(state, news))).then(
      (result) => done && this.dispatch((state) => done(state, result as never)),
      (error) => this.dispatch((state) => failed(state, messageOf(error))),
    );
  }
}
