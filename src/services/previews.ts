// Chooses who makes a preview: the main thread, a worker, or the person's previewer.

import { within } from "../platform/runtime.ts";
import { builtinPreview } from "../preview/builtin.ts";
import type { ExternalPreviewer } from "../preview/external.ts";
import type { Preview, PreviewRequest, PreviewServices } from "../state/preview_services.ts";
import { type Graphics, graphicsOf, graphicsQuery } from "../terminal/graphics.ts";
import type { Family, Stage } from "./family.ts";

const QUERY_MS = 500;
/** How long a worker may be silent, and how long once it is matching a pattern. */
const WORK_MS = 10_000;
const MATCH_MS = 2000;
/** So many slow previews are made at once. One that is no longer wanted cannot be stopped, but must not hold up the next. */
const LANES = 2;

/** The previews of a session. */
class Previews {
  private external: Promise<ExternalPreviewer> | undefined;
  private replies: Promise<string> | undefined;
  /** It is aborted when the preview that is being made is no longer wanted. */
  private wanted = new AbortController();
  private readonly working = new Set<Promise<unknown>>();

  graphicsChanged = (): void => {};

  constructor(private readonly stage: Stage) {}

  private previewer(): Promise<ExternalPreviewer> {
    return this.external ??= import("../preview/external.ts").then(({ ExternalPreviewer }) => {
      return new ExternalPreviewer((argv, command) => this.stage.children.startProgram(argv, command));
    });
  }

  private async graphics(wanted: string): Promise<Graphics> {
    const { screen, world: { host } } = this.stage;
    const replies = wanted === "blocks" || !screen.taken
      ? ""
      : await (this.replies ??= screen.query(graphicsQuery(host.env), QUERY_MS));
    const found = graphicsOf(replies, host.env, screen.tty.size());
    return wanted === "auto" ? found : { ...found, protocol: wanted as Graphics["protocol"] };
  }

  /** Has a worker make a preview. Gives undefined when the worker has gone silent and was ended. */
  private async inWorker(
    request: PreviewRequest,
    graphics: Graphics | true,
    signal: AbortSignal,
  ): Promise<Preview | null | undefined> {
    let heard = Promise.withResolvers<"progress">();
    const order = this.stage.workers.start("previews", "thorough", { request, graphics }, () => {
      heard.resolve("progress");
    });
    signal.addEventListener("abort", order.cancel);
    for (let patience = WORK_MS;; patience = MATCH_MS) {
      const outcome = await within(patience, Promise.race([order.result, heard.promise]));
      if (outcome === undefined) order.abandon();
      if (outcome !== "progress") return outcome;
      heard = Promise.withResolvers();
    }
  }

  /** Like `inWorker`, and when a pattern was too slow, gives the text without highlights. */
  private async thorough(
    request: PreviewRequest,
    graphics: Graphics | true,
    signal: AbortSignal,
  ): Promise<Preview | null | undefined> {
    const made = await this.inWorker(request, graphics, signal);
    if (made !== undefined || !request.highlight || signal.aborted) return made;
    const plain = await this.inWorker({ ...request, highlight: { ...request.highlight, text: "" } }, graphics, signal);
    const note = "\x1b[7mthe pattern is too slow to highlight\x1b[0m";
    return plain && { ...plain, lines: [...plain.lines.slice(0, request.area.height - 1), note] };
  }

  /** The preview, or null when it is no longer wanted. `early` is given a plainer one meanwhile. */
  async show(request: PreviewRequest, early: (preview: Preview) => void): Promise<Preview | null> {
    this.wanted.abort();
    const { signal } = this.wanted = new AbortController();
    if (request.external) return await (await this.previewer()).show(request);
    const { host, backend } = this.stage.world;
    const { preview, more } = await builtinPreview(backend.fs, request, host.paths.name(request.path), false);
    if (!more) return preview;
    if (preview && (this.working.size > 0 || !this.stage.workers.ready)) early(preview);
    const graphics = more === "picture" ? await this.graphics(request.imageprotocol) : true;
    while (this.working.size >= (more === "picture" ? 1 : LANES) && !signal.aborted) await Promise.race(this.working);
    if (signal.aborted) return null;
    const result = this.thorough(request, graphics, signal);
    const lane: Promise<unknown> = result.catch(() => {}).then(() => this.working.delete(lane));
    this.working.add(lane);
    await lane;
    if (signal.aborted) return null;
    const made = await result ?? preview;
    if (!made) throw new Error(`${request.path}: the preview takes too long`);
    return made;
  }

  followGraphics(listener: () => void): void {
    this.graphicsChanged = listener;
  }

  async preload(requests: readonly PreviewRequest[], made: (path: string, preview: Preview) => void): Promise<void> {
    await (await this.previewer()).preload(requests, made);
  }

  /** Drops the preview that is being made, and has the cleaner run if it is due. */
  async leave(next: string): Promise<void> {
    this.wanted.abort();
    await (await this.external)?.leave(next);
  }

  async close(): Promise<void> {
    await (await this.external)?.close();
  }
}

/** The family `previews`. */
export function open(stage: Stage): Family<PreviewServices> {
  const previews = new Previews(stage);
  return {
    show: (request, report) => previews.show(request, report),
    preload: (requests, report) => previews.preload(requests, (path, preview) => report({ path, preview })),
    followGraphics: (_, report) => previews.followGraphics(() => report(null)),
    leave: (next) => previews.leave(next),
    close: () => previews.close(),
  };
}
