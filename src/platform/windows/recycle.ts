// Has Windows' shell move a file to the Recycle Bin. Left alone, the shell deletes what it cannot recycle.

import { windowsPaths } from "../../text/path.ts";
import { FileError } from "../errors.ts";
import { type ComObject, E_ABORT, E_NOTIMPL, failed, guid, implement, invoke, release, S_OK } from "./com.ts";
import { library, pointerFrom, wide, wideAt } from "./native.ts";

const ole32 = library("ole32.dll", {
  CoInitializeEx: { parameters: ["pointer", "u32"], result: "u32" },
  CoCreateInstance: { parameters: ["buffer", "pointer", "u32", "buffer", "buffer"], result: "u32" },
  CoTaskMemFree: { parameters: ["pointer"], result: "void" },
});
const shell32 = library("shell32.dll", {
  SHCreateItemFromParsingName: { parameters: ["buffer", "pointer", "buffer", "buffer"], result: "u32" },
});

const FILE_OPERATION_CLASS = "3ad05575-8857-4850-9277-11b85bdb8e09";
const FILE_OPERATION = "947aab5f-0a5c-4c13-b4d6-4bf7836fc9f8";
const PROGRESS_SINK = "04b0f1a7-9490-44bc-96e1-4296a31252e2";
const SHELL_ITEM = "43826d1e-e718-42ee-bc55-a1e261c37bfe";

/** The places of methods in those three interfaces. */
const OPERATION = { advise: 3, setOperationFlags: 5, deleteItem: 18, performOperations: 21 };
const SINK = { preDeleteItem: 11, postDeleteItem: 12, count: 19 };
const GET_DISPLAY_NAME = 5;

const APARTMENT_WITHOUT_DDE = 6;
const IN_PROCESS = 1;
const FILE_SYSTEM_PATH = 0x80058000;
const WILL_RECYCLE = 0x80n;
const MAX_PATH = 260;

const FLAGS = {
  silent: 0x4,
  noConfirmation: 0x10,
  allowUndo: 0x40,
  noErrorDialog: 0x400,
  // The folder `page_files` would go with `page.html`.
  noConnectedElements: 0x2000,
  // A second guard: should the shell find out late that it cannot recycle, it asks before it deletes.
  warnBeforeDeleting: 0x4000,
  recycleOnDelete: 0x80000,
  earlyFailure: 0x100000,
};

const NOT_RECYCLED = "the Recycle Bin does not take it (too large, turned off, or none on this drive), so it stays";
const ERROR_CODES: Readonly<Record<number, string>> = {
  [E_NOTIMPL]: "ENOSYS",
  0x80070005: "EACCES",
  0x80070020: "EBUSY",
  0x80270002: "EACCES",
  0x80270021: "EACCES",
  0x80270027: "EBUSY",
  0x80270038: "EINVAL",
};

/** What the shell has said about the file in hand. */
interface Outcome {
  stopped: boolean;
  result: number;
  stored: string | null;
}

let outcome: Outcome;
let sink: ComObject | undefined;

function pathOf(item: ComObject): string | null {
  const text = pointerFrom((place) => invoke(item, GET_DISPLAY_NAME, FILE_SYSTEM_PATH, place));
  if (!text) return null;
  const path = wideAt(text);
  ole32().CoTaskMemFree(text);
  return path;
}

/** The listener that stops the shell before it deletes, and hears where it put the file. */
function openSink(): ComObject {
  return implement(PROGRESS_SINK, SINK.count, {
    [SINK.preDeleteItem](flags) {
      if (!(flags & WILL_RECYCLE)) outcome.stopped = true;
      return outcome.stopped ? E_ABORT : S_OK;
    },
    [SINK.postDeleteItem](_flags, _item, result, created) {
      const item = Deno.UnsafePointer.create(created);
      outcome.result = Number(BigInt.asUintN(32, result));
      if (item) outcome.stored ??= pathOf(item);
      return S_OK;
    },
  });
}

/** The shell's item for a path, or null. The caller releases it. */
export function shellItem(path: string): ComObject | null {
  ole32().CoInitializeEx(null, APARTMENT_WITHOUT_DDE);
  return pointerFrom((place) => shell32().SHCreateItemFromParsingName(wide(path), null, guid(SHELL_ITEM), place));
}

function newOperation(): ComObject | null {
  const [classId, interfaceId] = [guid(FILE_OPERATION_CLASS), guid(FILE_OPERATION)];
  return pointerFrom((place) => ole32().CoCreateInstance(classId, null, IN_PROCESS, interfaceId, place));
}

/** Gives the first failure, after which nothing more is called. */
function perform(operation: ComObject, item: ComObject): number {
  const steps = [
    () => invoke(operation, OPERATION.setOperationFlags, Object.values(FLAGS).reduce((all, flag) => all | flag)),
    () => invoke(operation, OPERATION.advise, sink ??= openSink(), new Uint32Array(1)),
    () => invoke(operation, OPERATION.deleteItem, item, null),
    () => invoke(operation, OPERATION.performOperations),
  ];
  for (const step of steps) {
    const result = step();
    if (failed(result)) return result;
  }
  return S_OK;
}

/** Whether the shell reads this path as the file that it names. It would take `a.` for `a`. */
function isSpellable(path: string): boolean {
  const names = path.split("\\").filter(Boolean).slice(1);
  return path.length < MAX_PATH && path.isWellFormed() && !names.some(windowsPaths.problem);
}

/**
 * As `FileSystem.recycle`, waiting in place. It gives "" when the shell does not say where it put the file. `open`
 * gives the shell's `IFileOperation`.
 */
export function recycle(path: string, open: () => ComObject | null = newOperation): string {
  if (!isSpellable(path)) throw new FileError("EINVAL", path, "Windows' shell cannot reach this name");
  const item = shellItem(path);
  if (!item) throw new FileError("ENOSYS", path, "Windows' shell is not at hand");
  const operation = open();
  outcome = { stopped: false, result: S_OK, stored: null };
  const result = operation ? perform(operation, item) : E_NOTIMPL;
  release(item);
  if (operation) release(operation);
  if (outcome.stored !== null) return outcome.stored;
  if (outcome.stopped) throw new FileError("ENOTRASH", path, NOT_RECYCLED);
  const failure = [outcome.result, result].find(failed);
  if (failure === undefined) return "";
  if (failure in ERROR_CODES) throw new FileError(ERROR_CODES[failure], path);
  throw new FileError("ENOTRASH", path, `${NOT_RECYCLED} (error ${failure.toString(16)})`);
}
