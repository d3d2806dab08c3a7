// Tells what a file is, and what can open it.

import { type Desktop, showsWindows } from "../files/associations/context.ts";
import { freedesktopPrograms } from "../files/associations/freedesktop.ts";
import { macosPrograms } from "../files/associations/macos.ts";
import { mimeTypeOf } from "../files/associations/mime_types.ts";
import { windowsPrograms } from "../files/associations/windows.ts";
import { readAt, readBytes, withFile } from "../files/io.ts";
import { locate } from "../files/programs.ts";
import { after } from "../platform/runtime.ts";
import { statedSize } from "../preview/headers.ts";
import { typeOf } from "../state/listing.ts";
import type { Obstacle, OpeningServices, Program, Properties, Usage } from "../state/opening_services.ts";
import { decode } from "../text/bytes.ts";
import { isText, kindOfContent } from "../text/magic.ts";
import { readChoices, saveChoice } from "./choices.ts";
import type { Family, Stage } from "./family.ts";

const DOUBLE_CLICK_MS = 400;
const MAX_LIST_BYTES = 4 << 20;
/** How far into a picture its size is looked for. A JPEG may have a thumbnail and a colour profile before that. */
const PICTURE_HEAD = 1 << 20;
const TEXT = "text";

function desktopOf({ world: { backend: { fs }, host }, children }: Stage): Desktop {
  const { env, home: cwd } = host;
  return {
    fs,
    host,
    read: (path) => readBytes(fs, path, MAX_LIST_BYTES).then(decode, () => ""),
    isInstalled: (program) => locate(fs, host, { argv: [program], env, cwd }).then(() => true, () => false),
    capture: (argv) => children.capture(argv, host.os === "windows" ? cwd : "/"),
  };
}

/** What an ordinary file holds, by its first bytes: a kind of content, `TEXT`, or "". Nothing else is read. */
async function contentOf({ fs }: Desktop, path: string): Promise<string> {
  if (typeOf(await fs.stat(path, true)) !== "file") return "";
  const head = await withFile(fs, path, "read", (file) => readAt(file, 0, 8192));
  return kindOfContent(head) || (isText(head) ? TEXT : "");
}

async function obstacle(desktop: Desktop, path: string, opener: string): Promise<Obstacle | null> {
  // Windows' opener is a part of its shell.
  const installed = desktop.host.os === "windows" || await desktop.isInstalled(opener);
  if (installed && showsWindows(desktop.host)) return null;
  return { cause: installed ? "no desktop" : "no opener", isText: await contentOf(desktop, path) === TEXT };
}

/** The content and the MIME type of whatever a path leads to. Each is "" when it cannot be told. */
async function identify(desktop: Desktop, path: string): Promise<Pick<Properties, "content" | "mimeType">> {
  const type = await desktop.fs.stat(path, true).then(typeOf, () => null);
  if (type !== "file") return { content: "", mimeType: type === "folder" ? "inode/directory" : "" };
  const content = await contentOf(desktop, path).catch(() => "");
  return { content, mimeType: await mimeTypeOf(desktop, path, content === TEXT) };
}

async function programsFor(desktop: Desktop, path: string, extension: string, mimeType: string): Promise<Program[]> {
  const { host } = desktop;
  if (host.os === "linux") return await freedesktopPrograms(desktop, mimeType);
  if (!showsWindows(host)) return [];
  return await (host.os === "darwin" ? macosPrograms(desktop, path) : windowsPrograms(desktop, extension));
}

async function properties({ serve }: Stage, desktop: Desktop, path: string): Promise<Properties> {
  const { fs } = desktop;
  const own = await fs.stat(path, false);
  const [details] = await serve("folders.details", { paths: [path], counts: true });
  const real = await fs.realPath(path).catch(() => "");
  const { content, mimeType } = await identify(desktop, path);
  const pixels = content.endsWith("picture")
    ? statedSize(await withFile(fs, path, "read", (file) => readAt(file, 0, PICTURE_HEAD)))
    : null;
  const attributes = await fs.readAttributes?.(real || path, () => true).catch(() => null);
  return { details, own, real, content, mimeType, pixels, attributes: [...attributes?.keys() ?? []] };
}

async function usage({ serve }: Stage, id: number, root: string): Promise<Usage | null> {
  try {
    await serve("walks.start", { id, walk: { kind: "usage", root } });
    const { values, status, unread, limit } = await serve("walks.findings", { id, folder: root });
    if (limit) throw new Error(limit);
    return status === "complete" ? { bytes: values?.reduce((sum, bytes) => sum + bytes, 0) ?? 0, unread } : null;
  } finally {
    await serve("walks.drop", id);
  }
}

/** The family `opening`. */
export function open(stage: Stage): Family<OpeningServices> {
  const { data, owe } = stage;
  const desktop = desktopOf(stage);
  return {
    obstacle: ({ path, opener }) => obstacle(desktop, path, opener),
    async offer({ path, extension }) {
      // Files can still be opened when the choices cannot be read; saving the next one reports that.
      const choices = await readChoices(data).catch(() => null);
      const { content, mimeType } = await identify(desktop, path);
      const programs = await programsFor(desktop, path, extension, mimeType);
      return { programs, isText: content === TEXT, last: choices?.get(extension) ?? "" };
    },
    remember: ({ extension, choice }) => owe(saveChoice(data, extension, choice)),
    properties: (path) => properties(stage, desktop, path),
    usage: ({ id, root }) => usage(stage, id, root),
    doubleClickTime: () => new Promise((resolve) => after(DOUBLE_CLICK_MS, resolve)),
  };
}
