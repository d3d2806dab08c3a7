// An interactive run: the terminal, the signals and the loop, wired together.

import { terminate } from "../actions/quitting.ts";
import { resize } from "../core/input.ts";
import { initialState, start } from "../core/startup.ts";
import { arrive } from "../core/update.ts";
import { after, exit, onModuleLoaded, onSignal, onUncaught, printError } from "../platform/runtime.ts";
import type { Session } from "../services/family.ts";
import { servicesOf } from "../services/table.ts";
import { openWorld } from "../services/world.ts";
import { OPTIONS } from "../state/options.ts";
import type { State } from "../state/state.ts";
import { Screen } from "../terminal/screen.ts";
import { plainText } from "../text/escape.ts";
import { view } from "../view/view.ts";
import type { Invocation } from "./flags.ts";
import { Runner } from "./runner.ts";

/** How long `on-quit` and cleaning up may take after a signal. */
const LAST_WORDS_MS = 5000;
const EXPORTED_FLAGS = [
  "config",
  "last-dir-path",
  "log",
  "print-last-dir",
  "print-selection",
  "selection-path",
  "single",
];

/** Starts the file manager. It runs until its `exit` effect. */
export async function browse(entry: () => string, invocation: Invocation): Promise<void> {
  const world = await openWorld(entry);
  const { host, backend } = world;
  const tty = backend.openTty();
  await tty.warmUp?.();
  let ending = false;
  const end = (): void => {
    if (ending) return;
    ending = true;
    after(LAST_WORDS_MS, () => {
      screen.release();
      exit(3);
    });
    runner.dispatch(terminate);
  };
  const crash = (error: unknown): void => {
    screen.release();
    printError(`dlf: ${String((error as Error)?.stack ?? error).split("\n").map(plainText).join("\n")}\n`);
    exit(1);
  };
  const screen: Screen = new Screen(tty, !host.env.NO_COLOR, (inputs) => {
    if (!inputs) return end();
    runner.dispatch(arrive(...inputs.map((input) => ({ kind: "input", input, depth: 0 } as const))));
  });
  const drawn = Promise.withResolvers<void>();
  const session: Session = {
    world,
    screen,
    flags: invocation.flags,
    firstFrame: drawn.promise,
    repaint() {
      const { width, height } = tty.size();
      screen.forget();
      runner.dispatch((state) => ({ ...resize(state, width, height) }));
    },
  };
  const paint = (state: State): void => {
    if (!screen.taken) return;
    const { mouse, terminalcursor } = state.options;
    screen.draw(view(state), { mouse, shape: OPTIONS.terminalcursor.choices!.indexOf(terminalcursor) });
    drawn.resolve();
  };
  const flags = Object.fromEntries(EXPORTED_FLAGS.map((name) => [name, invocation.flags[name]]));
  const year = new Date().getFullYear();
  const runner: Runner = new Runner(
    initialState({ host, flags, year, ...tty.size() }),
    servicesOf(session),
    paint,
    crash,
  );
  runner.dispatch((state) => start(state, invocation.operands[0], invocation.commands));

  onUncaught(crash);
  for (const signal of ["SIGTERM", "SIGHUP"] as const) onSignal(signal, end);
  // While a child has the terminal, these keys are meant for it.
  for (const signal of ["SIGINT", "SIGQUIT", "SIGBREAK"] as const) {
    onSignal(signal, () => {
      if (screen.taken && signal !== "SIGINT") end();
    });
  }
  onSignal("SIGWINCH", session.repaint);
  // The libc back end keeps Deno from writing to the terminal. The portable one can only draw again.
  if (backend.name === "portable") onModuleLoaded(session.repaint);
  onSignal("SIGCONT", () => {
    if (!screen.taken) return;
    screen.take();
    session.repaint();
  });
  screen.prepare();
  drawn.promise.then(() => screen.listen());
}
