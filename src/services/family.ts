// What a family of services is made from, and what it gives.

import { DataFolder } from "../persist/data_folder.ts";
import type { InputOf, NewsOf, ResultOf, ServiceName, Services } from "../state/services.ts";
import { Screen } from "../terminal/screen.ts";
import { Children } from "./children.ts";
import { Workers } from "./workers/pool.ts";
import type { World } from "./world.ts";

/** What the services have of the session. */
export interface Session {
  readonly world: World;
  readonly screen: Screen;
  /** The command-line flags as text, by name. */
  readonly flags: Readonly<Record<string, string>>;
  readonly firstFrame: Promise<void>;
  /** Looks at the terminal's size and draws everything again. */
  repaint(): void;
}

/** Calls a service by its whole name. */
export type Serve = <Name extends ServiceName>(
  name: Name,
  input: InputOf<Services[Name]>,
  report?: (news: NewsOf<Services[Name]>) => void,
) => Promise<ResultOf<Services[Name]>>;

/** What the families share. */
export interface Stage extends Session {
  readonly data: DataFolder;
  readonly workers: Workers;
  readonly children: Children;
  readonly serve: Serve;
  /** Has the exit wait for some work. */
  owe<T>(work: Promise<T>): Promise<T>;
  /** Closes every family that is in use, and ends when nothing is owed. */
  close(): Promise<unknown>;
}

/** A function for each service of a family. `close` ends what the family has running, before dlf exits. */
export type Family<Declared> =
  & {
    readonly [Name in keyof Declared]: (
      input: InputOf<Declared[Name]>,
      report: (news: NewsOf<Declared[Name]>) => void,
    ) => ResultOf<Declared[Name]> | Promise<ResultOf<Declared[Name]>>;
  }
  & { close?(): Promise<unknown> };
