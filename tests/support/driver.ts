// The core and the real file services without a terminal. Effects that would start a process are recorded instead.

import { initialState, start } from "../../src/core/startup.ts";
import { arrive, update } from "../../src/core/update.ts";
import { perform } from "../../src/operations/perform.ts";
import { DataFolder } from "../../src/persist/data_folder.ts";
import { builtinPreview } from "../../src/preview/builtin.ts";
import { servicesOf } from "../../src/services/table.ts";
import { fail } from "../../src/state/effects.ts";
import { currentFile, here, lengthOf, nameIn } from "../../src/state/folders.ts";
import { selectedPaths } from "../../src/state/selection.ts";
import type { Transition } from "../../src/state/state.ts";
import { splitKeys } from "../../src/text/keys.ts";
import { stripSequences } from "../../src/text/style.ts";
import { view } from "../../src/view/view.ts";
import { supervisor } from "./jobs.ts";
import { type Files, fs, type Sandbox, sandbox } from "./sandbox.ts";

/** The services that need neither a thread nor a process. */
export const REAL_SERVICES = [
  ...["offer", "properties", "remember"].map((name) => `opening.${name}`),
  ...["read", "details", "list", "inspect", "enter", "homeOf", "readPaths", "archivesOf"].map((name) =>
    `folders.${name}`
  ),
  ...["readConfigs", "read", "change", "readHistory", "addHistory"].map((name) => `store.${name}`),
];

export class Driver {
  state;
  /** Every effect so far. */
  readonly effects = [];
  readonly handlers;

  constructor(readonly box: Sandbox, width: number, height: number, host = box.host) {
    const data = new DataFolder(fs, host);
    const serve = servicesOf({ world: { host, backend: { fs, breathe: () => Promise.resolve() } }, flags: {} });
    this.handlers = {
      ...Object.fromEntries(REAL_SERVICES.map((name) => [name, (input) => serve(name, input)])),
      "tasks.run": ({ operation, policy }) => perform(data, operation, policy, supervisor()),
      "previews.show": async (request) => (await builtinPreview(fs, request, request.path, false)).preview,
      "tasks.sweep": () => [],
      "tasks.readTrash": () => ({ entries: [], problems: [] }),
      "folders.freeSpace": () => 5 << 20,
      "shell.programs": (prefix) => ["grep", "groff"].filter((name) => name.startsWith(prefix)),
    };
    this.state = initialState({ host, flags: { single: "true" }, year: 2026, width, height });
  }

  async dispatch(event: Transition) {
    for (const events = [event]; events.length > 0;) {
      const { effects, ...rest } = update(this.state, events.shift());
      this.state = { ...rest, effects: [] };
      for (const { kind, input, done, failed = fail } of effects) {
        this.effects.push({ kind, input });
        await Promise.try(() => this.handlers[kind]?.(input)).then(
          (result) => done && events.push((state) => done(state, result)),
          (error) => events.push((state) => failed(state, error.message)),
        );
      }
    }
    return this;
  }

  input(...inputs) {
    return this.dispatch(arrive(...inputs.map((input) => ({ kind: "input", input, depth: 0 }))));
  }

  /** Types keys in lf's notation, all ahead of any result. */
  keys(notation: string) {
    return this.input(...splitKeys(notation).map((key) => ({ kind: "key", key })));
  }

  run(text: string) {
    return this.dispatch(arrive({ kind: "remote", text }));
  }

  inputsOf(kind: string) {
    return this.effects.filter((effect) => effect.kind === kind).map(({ input }) => input);
  }

  /** The shell commands that were started, by their text. */
  get shells() {
    return this.inputsOf("shell.run").map(({ text }) => text.trim());
  }

  private relative = (path: string) => path === this.box.work ? "." : path.replace(`${this.box.work}/`, "");

  get cwd() {
    return this.relative(this.state.cwd);
  }

  get name() {
    return currentFile(this.state)?.name;
  }

  get rows() {
    return Array.from({ length: lengthOf(here(this.state)) }, (_, i) => nameIn(here(this.state), i));
  }

  get selected() {
    return selectedPaths(this.state).map(this.relative);
  }

  get message() {
    return stripSequences(this.state.message).replace(/[\ufdd0\ufdd1]/g, "");
  }

  /** The prompt, with `|` at the cursor. */
  get line() {
    const { prompt } = this.state;
    return prompt && `${prompt.prefix}${prompt.left}|${prompt.right}`;
  }

  get lines() {
    const { cells, width, height } = view(this.state);
    return Array.from({ length: height }, (_, y) => cells.slice(y * width, (y + 1) * width).join("").trimEnd());
  }

  /** The style of the cell that lies `offset` from where a text begins, in row `from` or below. */
  styleAt(text: string, offset = 0, from = 1) {
    const y = this.lines.findIndex((line, row) => row >= from && line.includes(text));
    return view(this.state).styles[y * this.state.width + this.lines[y].indexOf(text) + offset];
  }

  [Symbol.asyncDispose]() {
    return this.box[Symbol.asyncDispose]();
  }
}

export async function drive(files: Files, lfrc = "", { width = 80, height = 12, env = {} } = {}) {
  const box = await sandbox({ ...files, "../home/.config/lf/lfrc": lfrc });
  Object.assign(box.env, env);
  return await new Driver(box, width, height).dispatch((state) => start(state, undefined, []));
}

/** Empty files with these names, which are separated by spaces. A name that ends in `/` is a folder. */
export function named(names: string): Files {
  return Object.fromEntries(names.split(" ").map((name) => [name, name.endsWith("/") ? null : ""]));
}

export const NUMBERED = named(Array.from({ length: 50 }, (_, i) => `f${i + 1}`).join(" "));
