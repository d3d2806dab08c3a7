// Everything that the pure core can ask of the world. A service is declared as a function from its input, and the type
// of its news if it reports any, to its result. `services/` has one file for each family that carries them out.

import type { ArchiveServices } from "./archive_services.ts";
import type { FolderServices } from "./folder_services.ts";
import type { OpeningServices } from "./opening_services.ts";
import type { PreviewServices } from "./preview_services.ts";
import type { RemoteServices } from "./remote_services.ts";
import type { SearchServices } from "./search_services.ts";
import type { ShellServices } from "./shell_services.ts";
import type { StoreServices } from "./store_services.ts";
import type { TaskServices } from "./task_services.ts";
import type { TerminalServices } from "./terminal_services.ts";
import type { WalkServices } from "./walk_services.ts";

/** The services by family. */
export interface Families {
  folders: FolderServices;
  previews: PreviewServices;
  shell: ShellServices;
  store: StoreServices;
  tasks: TaskServices;
  search: SearchServices;
  walks: WalkServices;
  archives: ArchiveServices;
  opening: OpeningServices;
  remote: RemoteServices;
  terminal: TerminalServices;
}

type Named<Family extends keyof Families> = {
  [Name in keyof Families[Family] & string as `${Family}.${Name}`]: Families[Family][Name];
};

type AllOf<Union> = (Union extends unknown ? (part: Union) => void : never) extends (all: infer All) => void ? All
  : never;

/** Every service under its whole name, such as `folders.read`. */
export type Services = AllOf<{ [Family in keyof Families]: Named<Family> }[keyof Families]>;

/** The whole name of a service. */
export type ServiceName = keyof Services;

/** What a service takes. */
export type InputOf<Service> = Service extends (input: infer Input, news: never) => unknown ? Input : never;

/** What a service reports on its way. */
export type NewsOf<Service> = Service extends (input: never, news: infer News) => unknown ? News : never;

/** What a service gives. */
export type ResultOf<Service> = Service extends (input: never, news: never) => infer Result ? Result : never;
