// The shape of everything that dlf knows. Nothing here is ever changed in place.

import type { Statement } from "../lang/ast.ts";
import type { Template } from "../lang/template.ts";
import type { Input } from "../text/keys.ts";
import type { Contents } from "./folder_services.ts";
import type { Host } from "./host.ts";
import type { Details } from "./listing.ts";
import type { Maps } from "./maps.ts";
import type { Options } from "./options.ts";
import type { Preview } from "./preview_services.ts";
import type { PickerItem } from "./search_services.ts";
import type { InputOf, NewsOf, ResultOf, ServiceName, Services } from "./services.ts";
import type { Clipboard } from "./store_services.ts";
import type { Table } from "./table.ts";
import type { Task } from "./task_services.ts";
import type { Theme } from "./theme.ts";
import type { View } from "./views.ts";

/** A pure step from one state to the next. Every event is one. */
export type Transition = (state: State) => State;

/** A request to the world outside, and the steps that take in its outcome. */
export interface Effect<Kind extends ServiceName = ServiceName> {
  readonly kind: Kind;
  readonly input: InputOf<Services[Kind]>;
  readonly done?: (state: State, result: ResultOf<Services[Kind]>) => State;
  readonly failed?: (state: State, message: string) => State;
  /** Takes in what a long effect reports on its way. */
  readonly report?: (state: State, news: NewsOf<Services[Kind]>) => State;
}

/** The details of the rows from `from` up to `to`, by name. */
export interface Detailed {
  readonly order: Uint32Array | null;
  readonly from: number;
  readonly to: number;
  readonly counts: boolean;
  readonly byName: ReadonlyMap<string, Details>;
}

/** A folder that is on screen or in the cache. */
export interface Folder {
  /** Its place: the path of a plain folder, or a level of a view. `pathIn` gives the path of a row. */
  readonly path: string;
  readonly contents: Contents | null;
  readonly error: string;
  /** Whether to read it again: if it changed, or in any case. With `urgent`, commands wait for that. */
  readonly stale: "no" | "check" | "force";
  readonly urgent: boolean;
  /** The request that is under way, by number, or 0. */
  readonly loading: number;
  readonly detailing: boolean;
  readonly detailed: Detailed;
  /** The cursor's place in `order`, and its row in the pane. */
  readonly index: number;
  readonly row: number;
  /** The name that the cursor goes to once the folder is read. */
  readonly wanted: string | null;
  readonly filter: readonly string[];
  /** Where the visual range began, or -1, and how often the cursor has wrapped since. */
  readonly anchor: number;
  readonly wraps: number;
  /** Git's status letters by name, and whether they were asked for since the folder was last read. */
  readonly git: ReadonlyMap<string, string> | null;
  readonly gitAsked: boolean;
  /** The folder in which git keeps the index of its repository, or "". */
  readonly gitFolder?: string;
  /** When it was last on screen, by `State.serial`. */
  readonly seen: number;
}

/** The selected names of each folder, with numbers that give the order in which they were selected. */
export interface Selection {
  readonly folders: Table<Table<number>>;
  readonly count: number;
  readonly next: number;
}

/** What a statement inherits from the key or command that led to it. */
export interface Context {
  readonly args: readonly string[];
  /** The count that was typed, for `$lf_count`, and how much of it applies to this very statement. */
  readonly count: number;
  readonly times: number;
  readonly depth: number;
  /** The files that are being sourced, outermost first. */
  readonly files: readonly string[];
}

/** The statements and steps that are still to run, as a linked list. */
export interface Queue {
  readonly step: Statement | Transition;
  readonly context: Context;
  readonly needsListing: boolean;
  readonly next: Queue | null;
}

/** Something that arrived and waits for its turn. */
export type Arrival =
  | { readonly kind: "input"; readonly input: Input; readonly depth: number }
  | { readonly kind: "remote"; readonly text: string }
  | { readonly kind: "query"; readonly text: string; readonly id: number }
  | { readonly kind: "step"; readonly step: Transition };

/** A list above the bottom line. */
export interface Menu {
  readonly header: string;
  readonly items: readonly string[];
  readonly inColumns: boolean;
  readonly chosen: number;
}

/** The line that is being edited. The cursor stands between `left` and `right`. */
export interface Prompt {
  /** The value of `$lf_mode`. */
  readonly mode: string;
  readonly prefix: string;
  readonly left: string;
  readonly right: string;
  readonly completes?: "command" | "shell" | "file" | "name";
  /** Runs after Enter has closed the prompt. An empty line gets there only with `takesEmpty`. */
  readonly enter?: (state: State, text: string) => State;
  readonly takesEmpty?: boolean;
  /** Whether the line is shown as stars, as a password is. */
  readonly secret?: boolean;
  /** Whether Backspace on an empty line leaves it open. */
  readonly stays?: boolean;
  readonly changed?: (state: State, text: string) => State;
  /** Takes typed characters in place of the line. */
  readonly typed?: (state: State, character: string) => State;
  readonly cancelled?: Transition;
  /** The menu's completions, and the text before the word that they replace. */
  readonly cycle?: { readonly before: string; readonly original: string; readonly words: readonly string[] };
  /** The history entry on the line, counted from the newest, and the line that was typed before. */
  readonly recalled?: { readonly back: number; readonly typed: string };
}

/** A list that fills the screen, to choose from. */
export interface Picker {
  readonly title: string;
  readonly items: readonly PickerItem[];
  readonly index: number;
  /** The first row in view. */
  readonly top?: number;
  /** Shown at the top right. */
  readonly note: string;
  /** Whether its values are paths, of which the chosen one is previewed, and that one's details once they are read. */
  readonly previews?: boolean;
  readonly chosen?: { readonly path: string; readonly details?: Details };
  /** Whether long rows go on over several lines. */
  readonly wraps?: boolean;
  /** Gives the rows from the state, for a list that changes by itself. */
  readonly live?: (state: State) => readonly PickerItem[];
}

/** The folders that were visited, and the place in that list. */
export interface Jumps {
  readonly list: readonly string[];
  readonly index: number;
}

/** One side of a tab, as it was when it was left: its place, and its cursor's name, index and row. */
export interface Side {
  readonly path: string;
  readonly name: string | null;
  readonly index: number;
  readonly row: number;
  readonly jumps: Jumps;
}

/** The side that is not current, when there are two. */
export interface OtherSide extends Side {
  readonly onLeft: boolean;
}

/** A tab, as it was when it was left. */
export interface Tab extends Side {
  readonly other: OtherSide | null;
}

/** The last search or find. */
export interface Lookup {
  readonly pattern: string;
  readonly backward: boolean;
  /** The place in which its matches are highlighted. */
  readonly shownIn?: string;
}

/** The whole state. */
export interface State {
  readonly host: Host;
  /** The command-line flags as text, by name. */
  readonly flags: Readonly<Record<string, string>>;
  readonly year: number;
  readonly width: number;
  readonly height: number;

  readonly options: Options;
  readonly userOptions: Table<string>;
  readonly localOptions: Table<Partial<Options>>;
  readonly maps: Maps;
  readonly commands: Table<Statement>;
  readonly theme: Theme;
  /** The template of `rulerfile`. */
  readonly ruler: Template | null;
  /** Home folders by user name; "" for a user who does not exist. */
  readonly homes: Table<string>;

  /** The current folder, which is always a real one. */
  readonly cwd: string;
  /** The place of the view that is shown instead of it, or null. */
  readonly view: string | null;
  /** The open views, by their numbers. */
  readonly views: Table<View>;
  readonly other: OtherSide | null;
  /** The passwords that were typed for archives, by path. They are never stored. */
  readonly passwords: Table<string>;
  readonly folders: Table<Folder>;
  readonly jumps: Jumps;
  readonly tabs: readonly Tab[];
  readonly tab: number;
  /** Custom info and calculated sizes, by folder and then by name. */
  readonly custom: Table<Table<string>>;
  readonly sizes: Table<Table<number>>;
  readonly freeSpace: number | null;

  readonly selection: Selection;
  readonly clipboard: Clipboard;
  readonly marks: ReadonlyMap<string, string>;
  readonly tempMarks: Table<string>;
  readonly tags: ReadonlyMap<string, string>;
  readonly history: readonly string[] | null;
  readonly search: Lookup;
  readonly find: Lookup;

  readonly previews: Table<Preview & { readonly key: string; readonly seen: number }>;
  /** The first line of the preview that is shown. */
  readonly previewOffset: number;
  /** What the preview pane showed last, which stays until the next thing is there: a folder's place, or a preview. */
  readonly heldPreview: string | Preview | null;

  /** The keys and the count that were typed so far. */
  readonly keys: string;
  readonly digits: string;
  readonly prompt: Prompt | null;
  readonly killed: string;
  readonly menu: Menu | null;
  readonly picker: Picker | null;
  /** The bottom line's message. It may hold colour sequences. */
  readonly message: string;
  readonly messages: readonly string[];
  readonly tasks: readonly Task[];
  /** The running `%` command, by number, or 0. */
  readonly piping: number;
  /** The running `compare`, by number, or 0. */
  readonly comparing: number;

  readonly queue: Queue | null;
  /** Keys from `push`, which come before `inbox`. */
  readonly pushed: readonly Arrival[];
  readonly inbox: readonly Arrival[];
  /** The effect that the queue waits for. One with a `subject` is given up when it stalls and a key is pressed. */
  readonly waiting: { readonly ticket: number; readonly subject: string } | null;
  /** The rest of the queue while a child owns the terminal. */
  readonly parked: { readonly queue: Queue | null } | null;
  /** How long the present wait has lasted. */
  readonly patience: "fresh" | "slow" | "stalled";
  readonly phase: "starting" | "running" | "quitting";
  /** What was last requested or announced for each purpose, so that it is done once. */
  readonly latest: Readonly<Record<string, string | undefined>>;
  /** A counter for tickets and ages. */
  readonly serial: number;
  readonly effects: readonly Effect[];
}
