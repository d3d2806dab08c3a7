// lf r42 and dlf side by side: the same files, config and keys, and then the same cells on both screens.

import { splitKeys, typedBy } from "../../src/text/keys.ts";
import { App, DLF } from "./app.ts";
import { type Files, installed, Sandbox, until } from "./sandbox.ts";

/** lf takes `~` from the account database, so both programs run under an id that has no account. */
const UID = "54321";
export const WITHOUT_ACCOUNT = [
  "setpriv",
  `--reuid=${UID}`,
  `--regid=${UID}`,
  "--clear-groups",
  "--inh-caps=+dac_override",
  "--ambient-caps=+dac_override",
];

function lfVersion() {
  return new TextDecoder().decode(new Deno.Command("lf", { args: ["-version"] }).outputSync().stdout);
}

/** Whether the lf on PATH is the release that dlf follows. */
export const HAS_R42 = installed("lf") && /^r?42\b/.test(lfVersion());

/** The options of a test that compares screens. */
export const COMPARED = { ignore: !HAS_R42 || Deno.uid() !== 0 || !installed("setpriv") };

/** A focus event is answered in every mode and changes nothing, so the answer says that earlier keys are done. */
const RECEIPT = "\x1b]7777;\x07";
const COMMON_LFRC = `cmd on-focus-gained tty-write "\\033]7777;\\007"
cmd open :echo opened
set watch false
`;

const SEQUENCES = {
  "<enter>": "\r",
  "<tab>": "\t",
  "<backtab>": "\x1b[Z",
  "<backspace>": "\x7f",
  "<a-backspace>": "\x1b[127;3u",
  // A lone escape byte would join the key after it.
  "<esc>": "\x1b[27u",
  "<up>": "\x1b[A",
  "<down>": "\x1b[B",
  "<right>": "\x1b[C",
  "<left>": "\x1b[D",
  "<home>": "\x1b[H",
  "<end>": "\x1b[F",
  "<delete>": "\x1b[3~",
  "<pgup>": "\x1b[5~",
  "<pgdn>": "\x1b[6~",
};

function bytesOf(key) {
  if (key in SEQUENCES) return SEQUENCES[key];
  if (key.startsWith("<c-")) return String.fromCharCode(key.charCodeAt(3) & 31);
  if (key.startsWith("<a-")) return `\x1b[${key.charCodeAt(3)};3u`;
  return typedBy(key);
}

/** What can be seen of a cell's style. Of a blank one that is less. */
function lookOf(cell) {
  const shows = cell.getChars().trim() !== "";
  const lined = shows || cell.isInverse() || cell.isUnderline() || cell.isStrikethrough();
  return [
    lined && !cell.isFgDefault() && `fg${cell.getFgColor()}`,
    !cell.isBgDefault() && `bg${cell.getBgColor()}`,
    shows && cell.isBold() && "bold",
    shows && cell.isDim() && "dim",
    shows && cell.isItalic() && "italic",
    cell.isUnderline() && "underline",
    cell.isInverse() && "reverse",
    cell.isStrikethrough() && "strike",
  ].filter(Boolean).join(",");
}

/** Errors and reports of success are worded differently, so only their kind is compared. */
const OWN_WORDS = { "‹fg1,bg7,reverse›": "an error", "‹fg2›": "a success" };

/** The rows of a screen, with each change of style written into the text. */
function styledRows(app) {
  const { active } = app.terminal.buffer;
  const rows = Array.from({ length: app.terminal.rows }, (_, y) => {
    const line = active.getLine(active.baseY + y);
    let row = "";
    let previous = "";
    for (let x = 0; x < app.terminal.cols; x++) {
      const cell = line.getCell(x);
      if (cell.getWidth() === 0) continue;
      const look = lookOf(cell);
      row += (look === previous ? "" : `‹${look}›`) + (cell.getChars() || " ");
      previous = look;
    }
    return row.replaceAll(app.box.root, "ROOT").trimEnd();
  });
  const kind = Object.keys(OWN_WORDS).find((style) => rows.at(-1).startsWith(style));
  const cursorShows = app.output.lastIndexOf("\x1b[?25h") > app.output.lastIndexOf("\x1b[?25l");
  return [...kind ? rows.with(-1, OWN_WORDS[kind]) : rows, cursorShows ? `cursor ${active.cursorX}` : "no cursor"];
}

/** A sandbox whose path has the same length as every other's, with `files` in `~/top/work`. */
async function furnished(files: Files, setup: string) {
  let box = new Sandbox();
  while (!/dlf\w{16}$/.test(box.root)) {
    await box[Symbol.asyncDispose]();
    box = new Sandbox();
  }
  Object.assign(box, { work: `${box.home}/top/work` });
  await box.write({ ".": null, [box.data]: null, "../other/file": "", "../zz": "", ...files });
  // Reading leaves an access time alone that lies in the future.
  await box.sh(`find .. -depth -exec touch -h -m -d @1580702706 {} + -exec touch -h -a -d @4000000000 {} +
    ${setup}
    touch -m -d @1580702706 .
    chown -hR ${UID}:${UID} ${box.root}`);
  return box;
}

export class Pair {
  /** The keys so far. */
  readonly history = [];

  constructor(readonly lf: App, readonly dlf: App) {}

  get apps() {
    return [this.lf, this.dlf];
  }

  /** Sends bytes to both programs, and waits until they have acted on them. */
  async send(bytes: string) {
    await Promise.all(this.apps.map(async (app) => {
      // The second receipt comes after the frame that follows the first.
      for (const sent of [bytes, ""]) {
        const from = app.output.length;
        app.keys(`${sent}\x1b[I`);
        await app.until(`a receipt after ${this.history.join(" ")}`, () => app.output.includes(RECEIPT, from));
      }
    }));
  }

  /** The rows in which the screens differ, or "". */
  get difference() {
    const [theirs, ours] = this.apps.map(styledRows);
    return theirs.flatMap((row, y) => row === ours[y] ? [] : [`${y} lf:  ${row}\n${y} dlf: ${ours[y]}\n`]).join("");
  }

  /** Waits until the screens are the same. Both programs read folders in the background. */
  async agree() {
    await until(
      () => `the same screens after ${this.history.join(" ")}\n${this.difference}\n${this.lf.screen}`,
      () => this.difference === "",
    );
  }

  /** Types keys in lf's notation, without comparing. */
  async type(keys: string) {
    this.history.push(keys);
    await this.send(splitKeys(keys).map(bytesOf).join(""));
  }

  /** Types each of the key sequences, and compares the screens after each. */
  async press(...sequences: string[]) {
    for (const keys of sequences) {
      await this.type(keys);
      await this.agree();
    }
  }

  /** Resizes both terminals, and waits until each program has drawn on the last line. */
  async resize(width: number, height: number) {
    this.history.push(`${width}x${height}`);
    for (const app of this.apps) {
      const from = app.output.length;
      app.resize(width, height);
      await app.until("a new frame", () => app.output.includes(`\x1b[${height};`, from));
    }
  }

  /** Types keys until the screens are the same, for when a message from the background may get in between. */
  async retry(keys: string) {
    await until(() => `the same screens after ${this.history.join(" ")}\n${this.difference}`, async () => {
      await this.type(keys);
      return this.difference === "";
    });
  }

  /** Types each of the commands, and compares the screens after each. */
  run(...commands: string[]) {
    return this.press(...commands.map((command) => `:${command.replaceAll("<", "<lt>")}<enter>`));
  }

  /** Waits until something that is read from each program's sandbox is the same, and gives it. */
  async same(read) {
    let found;
    const readBoth = () =>
      Promise.all(this.apps.map(async ({ box }) => JSON.stringify(await read(box)).replaceAll(box.root, "ROOT")));
    await until(
      () => `the same after ${this.history.join(" ")}\nlf:  ${found[0]}\ndlf: ${found[1]}`,
      async () => (found = await readBoth())[0] === found[1],
    );
    return JSON.parse(found[0]);
  }

  async [Symbol.asyncDispose]() {
    for (const app of this.apps) {
      await app[Symbol.asyncDispose]();
      await app.box[Symbol.asyncDispose]();
    }
  }
}

/** Starts both programs, each on its own copy of the files. `setup` is a shell script that runs in each copy first. */
export async function sideBySide(files: Files, { lfrc = "", setup = "", env = {}, width = 80, height = 14 } = {}) {
  const start = async (program, own) =>
    new App(await furnished({ ...files, "../../.config/lf/lfrc": COMMON_LFRC + own + lfrc }, setup), {
      argv: [...WITHOUT_ACCOUNT, ...program, "-single"],
      env: { USER: UID, COLORTERM: "truecolor", ...env },
      width,
      height,
    });
  const pair = new Pair(...await Promise.all([start(["lf"], ""), start(DLF, 'set matchfmt ""\n')]));
  try {
    for (const app of pair.apps) await app.sees(/^\S.* \d+\/\d+$|^ .*\d$/m);
    await pair.send("");
    await pair.agree();
  } catch (error) {
    await pair[Symbol.asyncDispose]();
    throw error;
  }
  return pair;
}

/** A tree with long lists, hidden files, accents, wide and long names, links and several kinds of file. */
export const TREE: Files = {
  ...Object.fromEntries(Array.from({ length: 30 }, (_, i) => [`f${i + 1}`, `line ${i}\n`.repeat(i * i)])),
  ...Object.fromEntries(Array.from({ length: 25 }, (_, i) => [`Alpha/b${i + 1}`, "x".repeat(i)])),
  "Alpha/in/f1": "",
  "beta/f10": "ten\n",
  "beta/f9": "nine\n",
  "empty": null,
  ".dot": "dot\n",
  "Éclair": "one\ttwo\n",
  "a name that is too long for its pane.backup": "long\n",
  "b.txt": "text\n",
  "日本語の長い名前のファイルですよ.txt": "wide\n",
  "link": { link: "beta" },
};

/** Gives the files of TREE times that differ, and adds what needs a mode. */
export const TREE_SETUP = `touch run; chmod +x run; chmod 1777 empty
i=0
for name in * .dot; do
  i=$((i + 1))
  touch -h -m -d @$((1546300800 + i * 37 % 53 * 86400)) -- "$name"
  touch -h -a -d @$((4000000000 + i * 11 % 53 * 86400)) -- "$name"
done`;
