// Runs the person's `previewer` and `cleaner`, one at a time, as lf does.

import { serial } from "../files/io.ts";
import { within } from "../platform/runtime.ts";
import type { Child } from "../platform/system.ts";
import type { ShellCommand } from "../shell/command.ts";
import type { Preview, PreviewRequest } from "../state/preview_services.ts";
import { concat, decode } from "../text/bytes.ts";
import { reopenLinks } from "../text/links.ts";
import { windowOf } from "./text.ts";

/** The most output that is read, which leaves room for a sixel picture. */
const MAX_OUTPUT = 16 << 20;
/** How long a previewer may go on after the cursor has left its file. */
const GRACE_MS = 300;
const EXIT_MS = 1000;
const PRELOAD_MS = 10_000;
const SIXEL = /\x1bP[\d;]*q[ -~\r\n]*\x1b\\/g;

/** Starts a program with a shell command's environment, and with its output captured. */
export type Starter = (argv: readonly string[], command: ShellCommand) => Promise<Child>;

async function readRows(child: Child, rows: number, stopped: Promise<unknown>): Promise<string> {
  const chunks: Uint8Array[] = [];
  let inPicture = false;
  let previous = 0;
  stopped.then(() => child.stopReading());
  for (let total = 0, chunk; rows > 0 && total < MAX_OUTPUT && (chunk = await child.read()); total += chunk.length) {
    chunks.push(chunk);
    for (let i = 0; i < chunk.length; previous = chunk[i++]) {
      if (previous === 27) inPicture = chunk[i] === 80;
      else if (chunk[i] === 10 && !inPicture) rows--;
    }
    // Without a picture, no pane has use for this much.
    if (!inPicture && total > (1 << 20) + 1024 * rows && !chunk.includes(27)) break;
  }
  child.stopReading();
  return decode(concat(chunks));
}

/** Splits output into lines of text and the sixel pictures among them. */
export function parseOutput(output: string, { area, offset }: PreviewRequest): Preview {
  const pictures: { row: number; data: string }[] = [];
  let [text, at] = ["", 0];
  for (const match of output.includes("\x1bP") ? output.matchAll(SIXEL) : []) {
    text += output.slice(at, match.index);
    pictures.push({ row: text.split("\n").length - 1, data: match[0].replace(/[\r\n]/g, "") });
    at = match.index + match[0].length;
  }
  const lines = (text + output.slice(at)).split("\n", offset + area.height + 2).map((line) =>
    line.slice(0, 64 * area.width).replace(/\r+$/, "")
  );
  if (lines.at(-1) === "") lines.pop();
  const shown = windowOf(reopenLinks(lines), offset, area.height);
  const visible = pictures.map(({ row, data }) => ({ row: row - shown.offset, data })).filter(({ row }) =>
    row >= 0 && row < area.height
  );
  return visible.length > 0 ? { ...shown, pictures: visible } : shown;
}

function geometry({ area }: PreviewRequest): string[] {
  return [area.width, area.height, area.x, area.y].map(String);
}

/** The previewer's runs. */
export class ExternalPreviewer {
  private readonly inTurn = serial();
  private generation = 0;
  private leaveRunning = (): void => {};
  /** The preview that is not cached and so is the cleaner's to remove. */
  private volatile: PreviewRequest | null = null;
  private toPreload: PreviewRequest[] = [];
  private readonly preloading = serial();
  private readonly children = new Set<Child>();

  constructor(private readonly start: Starter) {}

  private async run(request: PreviewRequest, mode: string, left: Promise<unknown>, grace: number): Promise<Preview> {
    const { previewer, command } = request.external!;
    const child = await this.start([previewer, request.path, ...geometry(request), mode], command);
    this.children.add(child);
    child.status.then(() => this.children.delete(child));
    const stopped = left.then(async () => await within(grace, child.status) ?? child.kill(true));
    // What it left running may keep the pipe open long after its own end.
    const drained = child.status.then(() => within(GRACE_MS, stopped));
    const output = await readRows(child, request.offset + request.area.height + 1, Promise.race([stopped, drained]));
    const preview = parseOutput(output, request);
    return { ...preview, volatile: await within(EXIT_MS, child.status) !== 0 };
  }

  private async clean(next: string): Promise<void> {
    const old = this.volatile;
    this.volatile = null;
    if (!old?.external?.cleaner) return;
    const child = await this.start([old.external.cleaner, old.path, ...geometry(old), next], old.external.command);
    child.stopReading();
    if (await within(EXIT_MS, child.status) === undefined) child.kill(true);
  }

  /** The preview, or null when the cursor has moved on before its turn came. */
  show(request: PreviewRequest): Promise<Preview | null> {
    const generation = ++this.generation;
    this.leaveRunning();
    return this.inTurn(async () => {
      if (generation !== this.generation) return null;
      const left = new Promise<void>((resolve) => this.leaveRunning = resolve);
      await this.clean(request.path);
      const preview = await this.run(request, "preview", left, GRACE_MS);
      if (preview.volatile) this.volatile = request;
      return preview;
    });
  }

  /** Stops a running previewer after a short grace, and runs the cleaner if one is due. */
  leave(next: string): Promise<void> {
    this.generation++;
    this.leaveRunning();
    return this.inTurn(() => this.clean(next));
  }

  /** Makes previews ahead of time, in place of those that were still to be made. */
  preload(requests: readonly PreviewRequest[], made: (path: string, preview: Preview) => void): Promise<void> {
    const list = this.toPreload = [...requests];
    return this.preloading(async () => {
      for (let request; list === this.toPreload && (request = list.shift());) {
        const preview = await this.run(request, "preload", Promise.resolve(), PRELOAD_MS).catch(() => null);
        if (preview && !preview.volatile) made(request.path, preview);
      }
    });
  }

  /** Cleans up, and ends every previewer that still runs. */
  async close(): Promise<void> {
    this.toPreload = [];
    await this.leave("");
    for (const child of this.children) child.kill(true);
  }
}
