// Chooses who makes a preview: the main thread, a worker, another program, or the person's previewer.

import { readBytes } from "../files/io.ts";
import { sleep, within } from "../platform/runtime.ts";
import { builtinPreview, type Foreign } from "../preview/builtin.ts";
import type { ExternalPreviewer } from "../preview/external.ts";
import type { Preview, PreviewRequest, PreviewServices } from "../state/preview_services.ts";
import { detectGraphics } from "../terminal/detection.ts";
import type { Graphics } from "../terminal/graphics.ts";
import { KnownGraphics } from "../terminal/known_graphics.ts";
import type { Family, Stage } from "./family.ts";

/** How long a worker may be silent. */
const WORK_MS = 10_000;
/** How long the cursor must rest on a file before a program is started for it. */
const REST_MS = 50;
/** How long the terminal's replies may hold up a program that is to have it. */
const SETTLE_MS = 3000;
/** So many slow previews are made at once. One that is no longer wanted may go on, but must not hold up the next. */
const LANES = 2;

/** The previews of a session. */
class Previews {
  private external: Promise<ExternalPreviewer> | undefined;
  /** It is aborted when the preview that is being made is no longer wanted. */
  private wanted = new AbortController();
  private readonly working = new Set<Promise<unknown>>();
  private readonly graphics: KnownGraphics;
  /** Where programs run. Windows looks for libraries there, so it is never the file's folder. */
  private readonly cwd: string;
  graphicsChanged = (): void => {};

  constructor(private readonly stage: Stage) {
    const { screen, children, world: { host } } = stage;
    this.cwd = host.os === "windows" ? host.home : "/";
    const detect = (wanted: string): Promise<Graphics> =>
      detectGraphics(screen, host.env, wanted, (argv) => children.capture(argv, this.cwd));
    this.graphics = new KnownGraphics(screen, detect, () => this.graphicsChanged());
  }

  private previewer(): Promise<ExternalPreviewer> {
    return this.external ??= import("../preview/external.ts").then(({ ExternalPreviewer }) => {
      return new ExternalPreviewer((argv, command) => this.stage.children.startProgram(argv, command));
    });
  }

  /** Does slow work when fewer than `lanes` others do, unless it is no longer wanted by then. */
  private async inLane<T>(lanes: number, signal: AbortSignal, work: () => Promise<T>): Promise<T> {
    while (this.working.size >= lanes && !signal.aborted) await Promise.race(this.working);
    signal.throwIfAborted();
    const result = work();
    const lane: Promise<unknown> = result.catch(() => {}).then(() => this.working.delete(lane));
    this.working.add(lane);
    return await result;
  }

  /** Has a worker make a preview. Gives null when the worker has gone silent and was ended. */
  private async inWorker(
    request: PreviewRequest,
    graphics: Graphics | null,
    signal: AbortSignal,
  ): Promise<Preview | null> {
    let heard = Promise.withResolvers<"progress">();
    const order = this.stage.workers.start("previews", "thorough", { request, graphics }, () => {
      heard.resolve("progress");
    });
    signal.addEventListener("abort", order.cancel);
    for (;;) {
      const outcome = await within(WORK_MS, Promise.race([order.result, heard.promise]));
      if (outcome === undefined) order.abandon();
      if (outcome !== "progress") return outcome ?? null;
      heard = Promise.withResolvers();
    }
  }

  private async foreign(request: PreviewRequest, file: Foreign, plain: Preview, signal: AbortSignal): Promise<Preview> {
    const { children, workers, world: { host, backend } } = this.stage;
    const { path, area } = request;
    await sleep(REST_MS);
    signal.throwIfAborted();
    const graphics = await this.graphics.get(request.imageprotocol);
    const { foreignPreview } = await import("../preview/foreign.ts");
    const { runner } = await import("../preview/runs.ts");
    return await foreignPreview({
      ...file,
      request,
      graphics,
      run: runner((argv, wiring) => children.spawn({ argv, cwd: this.cwd, env: host.env }, wiring), signal),
      read: (limit) => readBytes(backend.fs, path, limit),
      draw: (bytes, above) =>
        this.inLane(1, signal, () => workers.start("previews", "picture", { bytes, above, area, graphics }).result),
    }, plain);
  }

  private async builtin(
    request: PreviewRequest,
    early: (preview: Preview) => void,
    signal: AbortSignal,
  ): Promise<Preview> {
    const { host, backend } = this.stage.world;
    const { preview, more } = await builtinPreview(backend.fs, request, host.paths.name(request.path), false);
    if (!more) return preview!;
    if (typeof more === "object") return await this.foreign(request, more, preview!, signal);
    if (preview && (this.working.size > 0 || !this.stage.workers.ready)) early(preview);
    signal.throwIfAborted();
    const graphics = more === "picture" ? await this.graphics.get(request.imageprotocol) : null;
    const lanes = more === "picture" ? 1 : LANES;
    const made = await this.inLane(lanes, signal, () => this.inWorker(request, graphics, signal)) ?? preview;
    if (!made) throw new Error(`${request.path}: the preview takes too long`);
    return made;
  }

  /** The preview, or null when it is no longer wanted. `early` is given a plainer one meanwhile. */
  async show(request: PreviewRequest, early: (preview: Preview) => void): Promise<Preview | null> {
    this.wanted.abort();
    const { signal } = this.wanted = new AbortController();
    if (request.external) return await (await this.previewer()).show(request);
    const { changes } = this.graphics;
    const made = this.builtin(request, early, signal);
    await made.catch(() => {});
    if (signal.aborted) return null;
    // The font may have changed while the picture was being made.
    return (await made).pictures && changes !== this.graphics.changes ? await this.show(request, early) : await made;
  }

  async preload(requests: readonly PreviewRequest[], made: (path: string, preview: Preview) => void): Promise<void> {
    await (await this.previewer()).preload(requests, made);
  }

  /** Drops the preview that is being made, and has the cleaner run if it is due. */
  async leave(next: string): Promise<void> {
    this.wanted.abort();
    await (await this.external)?.leave(next);
    if (next === "") await this.settle();
  }

  async close(): Promise<void> {
    this.wanted.abort();
    await (await this.external)?.close();
    await this.settle();
  }

  /** Another program may get the terminal next. */
  private async settle(): Promise<void> {
    await within(SETTLE_MS, this.graphics.settled().then(() => this.stage.screen.settle()));
  }
}

/** The family `previews`. */
export function open(stage: Stage): Family<PreviewServices> {
  const previews = new Previews(stage);
  return {
    show: (request, report) => previews.show(request, report),
    preload: (requests, report) => previews.preload(requests, (path, preview) => report({ path, preview })),
    followGraphics: (_, report) => void (previews.graphicsChanged = () => report(null)),
    leave: (next) => previews.leave(next),
    close: () => previews.close(),
  };
}
