// The keys of real terminals, as their terminfo entries give them.

import assert from "node:assert/strict";
import { Decoder } from "../../src/terminal/decoder.ts";
import { decode, encode } from "../../src/text/bytes.ts";
import { installed } from "../support/sandbox.ts";

const TERMINALS = "rxvt rxvt-unicode st-256color linux screen screen.xterm-256color tmux xterm konsole vte".split(" ");

Deno.test("each key in terminfo is one key, with and without a key after it", { ignore: !installed("infocmp") }, () => {
  for (const terminal of TERMINALS) {
    const { stdout } = new Deno.Command("infocmp", { args: ["-1", "-x", terminal] }).outputSync();
    const entries = [...decode(stdout).matchAll(/^\t(k\w+)=\\E(.*),$/gm)];
    assert.ok(entries.length > 15, `${terminal} is in the package ncurses-term`);
    for (const [, name, written] of entries) {
      // The mouse, focus events, and the keypad's signs, which come as themselves unless a program asks otherwise.
      if (/^(kmous|kxIN|kxOUT|kp[A-Z]+)$/.test(name)) continue;
      const sequence = `\x1b${written.replace("^I", "\t").replace("\\^", "^")}`;
      for (const next of ["", "j"]) {
        const decoder = new Decoder();
        const keys = [...decoder.feed(encode(sequence + next)), ...decoder.flush()].map(({ key }) => key);
        assert.match(keys.join(" "), next ? /^<[\w-]{2,}> j$/ : /^<[\w-]{2,}>$/, `${name} of ${terminal}: ${keys}`);
      }
    }
  }
});
