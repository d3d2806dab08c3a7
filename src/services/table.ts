// Finds the function for a service, and loads its family on first use.

import { DataFolder } from "../persist/data_folder.ts";
import type { Families } from "../state/services.ts";
import { Children } from "./children.ts";
import type { Family, Serve, Session, Stage } from "./family.ts";
import { Workers } from "./workers/pool.ts";

const FAMILIES: { readonly [Name in keyof Families]: () => Promise<{ open(stage: Stage): Family<Families[Name]> }> } = {
  folders: () => import("./folders.ts"),
  previews: () => import("./previews.ts"),
  shell: () => import("./shell.ts"),
  store: () => import("./store.ts"),
  tasks: () => import("./tasks.ts"),
  search: () => import("./search.ts"),
  walks: () => import("./walks.ts"),
  archives: () => import("./archives.ts"),
  opening: () => import("./opening.ts"),
  remote: () => import("./remote.ts"),
  terminal: () => import("./terminal.ts"),
};

type AnyFamily = Family<Record<string, (input: unknown, news: unknown) => never>>;

/** The services of a session. Those of one family begin in the order in which they are called. */
export function servicesOf(session: Session): Serve {
  const { world } = session;
  const opened = new Map<string, Promise<AnyFamily>>();
  const owed = new Set<Promise<unknown>>();

  const serve: Serve = async (wholeName, input, report = () => {}) => {
    const [family, name] = wholeName.split(".") as [keyof Families, string];
    if (!opened.has(family)) {
      opened.set(
        family,
        FAMILIES[family]().then(({ open }) => open(stage) as unknown as AnyFamily),
      );
    }
    return await (await opened.get(family)!)[name](input, report as (news: unknown) => void);
  };

  const stage: Stage = {
    ...session,
    data: new DataFolder(world.backend.fs, world.host),
    workers: new Workers(world.entry, world.host, world.backend.name),
    children: new Children(world),
    serve,
    owe(work) {
      const settled: Promise<unknown> = work.catch(() => {}).then(() => owed.delete(settled));
      owed.add(settled);
      return work;
    },
    async close() {
      const families = await Promise.all(opened.values());
      return await Promise.allSettled([...families.map((family) => family.close?.()), ...owed]);
    },
  };
  return serve;
}
