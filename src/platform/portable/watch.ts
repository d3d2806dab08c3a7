// Following folders through Deno's own watcher.

/** As `FileSystem.watch`. */
export function watch(paths: readonly string[], changed: (path: string) => void): () => void {
  const watchers = paths.flatMap((path) => {
    try {
      const watcher = Deno.watchFs(path, { recursive: false });
      (async () => {
        for await (const event of watcher) if (event.kind !== "access") changed(path);
      })().catch(() => changed(path));
      return [watcher];
    } catch {
      // A folder that cannot be watched shows its own error.
      return [];
    }
  });
  return () => watchers.forEach((watcher) => watcher.close());
}
