// A config is mostly `set`, `map` and `cmd`, hundreds in a row. They are carried out at one go, with no state between.

import type { Statement } from "../lang/ast.ts";
import type { Options } from "../state/options.ts";
import { readSetting, type Setting } from "../state/settings.ts";
import type { State } from "../state/state.ts";
import { withBindings } from "./bindings.ts";
import { hasConsequences, homeExpander } from "./config.ts";

/** What a `set` does, when that is no more than changing a value. */
function plainSetting(
  state: State,
  { folder, name, values }: Statement & { kind: "set" },
  options: Options,
): Setting | null {
  if (folder || state.phase !== "starting") return null;
  try {
    const setting = readSetting(name, values, options, homeExpander(state.host));
    return hasConsequences(setting.changes) ? null : setting;
  } catch {
    return null;
  }
}

/**
 * Carries out a definition and those that follow it in the queue. It stops before a `set` that is wrong or does more
 * than change a value, and gives null when `first` is one.
 */
export function define(state: State, first: Statement): State | null {
  const bindings: (Statement & { kind: "map" })[] = [];
  let { commands, options, userOptions, queue } = state;
  const take = (step: Statement): boolean => {
    if (step.kind === "map") bindings.push(step);
    else if (step.kind === "cmd") {
      commands = commands.with(step.name === "open-file" ? "open" : step.name, step.body ?? undefined);
    } else {
      const setting = step.kind === "set" && plainSetting(state, step, options);
      if (!setting) return false;
      if (setting.user) userOptions = userOptions.with(setting.user[0], setting.user[1]);
      else options = Object.assign(options === state.options ? { ...options } : options, setting.changes);
    }
    return true;
  };
  if (!take(first)) return null;
  while (typeof queue?.step === "object" && take(queue.step)) queue = queue.next;
  const maps = bindings.length > 0 ? state.maps.map((before) => withBindings(before, bindings)) : state.maps;
  return { ...state, maps, commands, options, userOptions, queue };
}
