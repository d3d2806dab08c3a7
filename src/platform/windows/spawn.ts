// Starts the children that outlive dlf. Deno would either end them with dlf, or leave them without a console, so that
// each console program which they start opened a window. It would also pass on every handle that dlf inherited.

import type { Launch } from "../../shell/command.ts";
import { quoteArgument } from "../../shell/quoting.ts";
import { isBatchFile } from "../../text/path.ts";
import { lossyPart, spawnCommand, stop } from "../command.ts";
import { fromDeno } from "../deno_errors.ts";
import type { Child, Wiring } from "../system.ts";
import {
  addressOf,
  GENERIC_READ_WRITE,
  kernel32,
  library,
  OPEN_EXISTING,
  SHARE_ALL,
  signalled,
  wide,
} from "./native.ts";

const processes = library("kernel32.dll", {
  CreateProcessW: {
    parameters: ["buffer", "buffer", "pointer", "pointer", "i32", "u32", "buffer", "buffer", "buffer", "buffer"],
    result: "i32",
  },
  InitializeProcThreadAttributeList: { parameters: ["buffer", "u32", "u32", "buffer"], result: "i32" },
  UpdateProcThreadAttribute: {
    parameters: ["buffer", "u32", "u64", "buffer", "u64", "pointer", "pointer"],
    result: "i32",
  },
  GetExitCodeProcess: { parameters: ["i64", "buffer"], result: "i32" },
  GetLastError: { parameters: [], result: "u32" },
  SetHandleInformation: { parameters: ["i64", "u32", "u32"], result: "i32" },
});

const INHERIT = 1;
const HANDLE_LIST = 0x20002n;
const USE_STANDARD_HANDLES = 0x100n;
const STANDARD_HANDLES = [-10, -11, -12];
const [DETACHED, UNICODE_ENVIRONMENT, EXTENDED_STARTUP, NO_WINDOW] = [0x8, 0x400, 0x80000, 0x8000000];

/** A STARTUPINFOEXW, and the buffers that it points to. */
interface Startup {
  readonly information: BigUint64Array<ArrayBuffer>;
  readonly parts: readonly ArrayBufferView[];
}

let startup: Startup | undefined;

/** Gives a child NUL for its three streams, and no other handle. */
function silentStartup(): Startup {
  const nul = kernel32().CreateFileW(wide("NUL"), GENERIC_READ_WRITE, SHARE_ALL, null, OPEN_EXISTING, 0, 0n);
  processes().SetHandleInformation(nul, INHERIT, INHERIT);
  const handles = BigInt64Array.of(nul);
  const attributes = new Uint8Array(256);
  processes().InitializeProcThreadAttributeList(attributes, 1, 0, BigUint64Array.of(BigInt(attributes.length)));
  processes().UpdateProcThreadAttribute(attributes, 0, HANDLE_LIST, handles, 8n, null, null);
  const information = new BigUint64Array(14);
  information[0] = BigInt(information.byteLength);
  information[7] = USE_STANDARD_HANDLES << 32n;
  information.fill(nul, 10, 13);
  information[13] = addressOf(attributes);
  return { information, parts: [handles, attributes] };
}

/** The variables as Windows keeps them: sorted, and each name once whatever its case. */
function environmentBlock(env: Launch["env"]): Uint16Array<ArrayBuffer> {
  const entries = new Map(Object.entries(env).map(([name, value]) => [name.toUpperCase(), `${name}=${value}\0`]));
  return wide([...entries.keys()].sort().map((name) => entries.get(name)).join("") || "\0");
}

function spawnLasting({ argv: [program, ...args], env, cwd, raw }: Launch, console: number): Child {
  const line = wide([`"${program}"`, ...raw ? args : args.map(quoteArgument)].join(" "));
  const flags = console | UNICODE_ENVIRONMENT | EXTENDED_STARTUP;
  const { information } = startup ??= silentStartup();
  const started = new BigInt64Array(3);
  const { CreateProcessW, GetLastError, GetExitCodeProcess } = processes();
  const [path, variables, folder] = [wide(program), environmentBlock(env), wide(cwd)];
  if (!CreateProcessW(path, line, null, null, 1, flags, variables, folder, information, started)) {
    const number = GetLastError();
    throw fromDeno(new Error(`Windows cannot start it, error ${number} (os error ${number})`), program, "windows");
  }
  const [process, thread, ids] = started;
  kernel32().CloseHandle(thread);
  let ended = false;
  return {
    status: signalled(process).then(() => {
      const code = new Int32Array(1);
      ended = true;
      GetExitCodeProcess(process, code);
      kernel32().CloseHandle(process);
      return code[0];
    }),
    read: () => Promise.resolve(null),
    stopReading() {},
    write: () => Promise.resolve(),
    endInput: () => Promise.resolve(),
    kill(force) {
      if (!ended) stop(Number(BigInt.asUintN(32, ids)), true, force);
    },
  };
}

/** As `Backend.spawn`. */
export async function spawnOnWindows(launch: Launch, wiring: Wiring): Promise<Child> {
  // The binary leaves these inheritable, and whatever a child leaves running would keep the caller's pipe open.
  for (const stream of STANDARD_HANDLES) processes().SetHandleInformation(kernel32().GetStdHandle(stream), INHERIT, 0);
  const lasts = wiring === "quiet" || wiring === "daemon";
  // Deno knows how to quote for a batch file, and how to refuse what cannot be passed.
  if (!lasts || isBatchFile(launch.argv[0]) || lossyPart(launch) !== undefined) {
    return await spawnCommand(launch, wiring);
  }
  return spawnLasting(launch, wiring === "daemon" ? DETACHED : NO_WINDOW);
}
