// An interactive run: the terminal, the signals and the loop, wired together.

import { terminate } from "../commands/quitting.ts";
import { lacksRows } from "../commands/reconcile.ts";
import { resize } from "../commands/screen.ts";
import { initialState, start } from "../commands/startup.ts";
import { arrive } from "../commands/update.ts";
import { after, exit, onModuleLoaded, onSignal, onUncaught, printError } from "../platform/runtime.ts";
import { OPTIONS } from "../state/options.ts";
import type { State } from "../state/state.ts";
import { Screen } from "../terminal/screen.ts";
import { plainText } from "../text/escape.ts";
import { view } from "../view/view.ts";
import type { Invocation } from "./flags.ts";
import { Runner } from "./runner.ts";
import { servicesOf, type Stage } from "./services.ts";
import { openWorld } from "./world.ts";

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
  let ending = false;
  const end = (): void => {
    if (ending) return;
    ending = true;
    after(LAST_WORDS_MS, () => (screen.release(), exit(3)));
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
  const stage: Stage = {
    world,
    screen,
    invocation,
    firstFrame: drawn.promise,
    framed: false,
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
    stage.framed ||= !lacksRows(state);
  };
  const flags = Object.fromEntries(EXPORTED_FLAGS.map((name) => [name, invocation.flags[name]]));
  const year = new Date().getFullYear();
  const runner: Runner = new Runner(
    initialState({ host, flags, year, ...tty.size() }),
    servicesOf(stage),
    paint,
    crash,
    backend.shortcuts?.firstWait,
  );
  runner.dispatch((state) => start(state, invocation.operands[0], invocation.commands));

  // Deno reports such errors from its event loop, which does not turn before the first wait.
  Promise.resolve(backend.shortcuts?.firstWait).then(() => onUncaught(crash));
  for (const signal of ["SIGTERM", "SIGHUP"] as const) onSignal(signal, end);
  // While a child has the terminal, these keys are meant for it.
  for (const signal of ["SIGINT", "SIGQUIT", "SIGBREAK"] as const) {
    onSignal(signal, () => screen.taken && signal !== "SIGINT" && end());
  }
  onSignal("SIGWINCH", stage.repaint);
  // The libc back end keeps Deno from writing to the terminal. The portable one can only draw again.
  if (backend.name === "portable") onModuleLoaded(stage.repaint);
  onSignal("SIGCONT", () => screen.taken && (screen.take(), stage.repaint()));
  screen.prepare();
  drawn.promise.then(() => screen.listen());
}
