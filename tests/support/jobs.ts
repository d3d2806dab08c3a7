// File operations, run directly, with faults on demand.

import { idleJob } from "../../src/operations/job.ts";
import { perform } from "../../src/operations/perform.ts";
import { readTrash } from "../../src/operations/trash.ts";
import { DataFolder } from "../../src/persist/data_folder.ts";
import { FileError } from "../../src/platform/errors.ts";
import { portableFileSystem } from "../../src/platform/portable/file_system.ts";
import { fs, type Sandbox } from "./sandbox.ts";

export const BACKENDS = { libc: fs, portable: portableFileSystem(true) };

export function supervisor(more = {}) {
  return {
    cancelled: () => false,
    progress() {},
    decide: () => Promise.reject(new Error("unasked")),
    accountId: () => Promise.resolve("S-1"),
    ...more,
  };
}

/** Runs an operation. Its paths are relative to the sandbox's work folder. */
export function operate(box: Sandbox, operation, { policy = {}, files = fs, host = box.host, ...more } = {}) {
  const path = (name) => name && box.path(name);
  const whole = { ...operation, into: path(operation.into), archive: path(operation.archive) };
  if (operation.sources) whole.sources = operation.sources.map(path);
  if (operation.pairs) whole.pairs = operation.pairs.map((pair) => pair.map(path));
  const rules = { preserve: ["mode"], dupfilefmt: "%f.~%n~", onconflict: "keep-both", ...policy };
  return perform(new DataFolder(files, host), whole, rules, supervisor(more));
}

/** Undoes or redoes until that fails, and gives the errors. */
export async function replayAll(once: () => Promise<{ errors: readonly string[] }>) {
  for (;;) {
    const { errors } = await once();
    if (errors.length > 0) return errors;
  }
}

export function trashOf(box: Sandbox, host = box.host, files = fs) {
  return readTrash(idleJob(new DataFolder(files, host), "S-1"));
}

/** A file system that tells `before` of each call, its own and its files', and makes the call unless that throws. */
export function intercepted(before: (name: string, path: string, args: unknown[]) => unknown, inner = fs) {
  const opened = new Set();
  const wrap = (target, pathOf) =>
    new Proxy(target, {
      get: (_, name) =>
        typeof target[name] !== "function" ? target[name] : async (...args) => {
          if (name !== "close") await before(name, pathOf(args), args);
          else opened.delete(target);
          const result = await target[name](...args);
          return name === "open" ? wrap((opened.add(result), result), () => args[0]) : result;
        },
    });
  return Object.assign(wrap(inner, (args) => args[0]), { opened });
}

/** Fails the `nth` of the counted calls, or with `dead` that one and all after it, as if the process had been killed. */
export function failing(nth: number, dead: boolean, inner = fs, counted = /./) {
  let calls = 0;
  const files = intercepted((name, path) => {
    if (counted.test(name) && ++calls === nth || dead && calls >= nth) {
      throw new FileError(dead ? "EIO" : "ENOSPC", path);
    }
  }, inner);
  return { files, hit: () => calls >= nth };
}
