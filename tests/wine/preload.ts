// Loaded before each test file under Wine. It skips the end-to-end tests that cannot run there, and says why. The others
// see the paths in files and in output as this machine spells them.

import { Sandbox } from "../support/sandbox.ts";
import { offDrive } from "../support/wine.ts";
import { SKIPPED } from "./skipped.ts";

const file = /\/e2e\/(\w+)_test\.ts$/.exec(Deno.mainModule)?.[1];

function reasonToSkip(name: string) {
  const skipped = file === undefined ? {} : SKIPPED[file] ?? "this file is not listed in tests/wine/skipped.ts";
  if (typeof skipped === "string") return skipped;
  return Object.entries(skipped).find(([beginning]) => name.startsWith(beginning))?.[1];
}

const register = Deno.test;
Deno.test = Object.assign((...args) => {
  const name = typeof args[0] === "string" ? args[0] : args[0].name;
  const reason = reasonToSkip(name);
  return reason ? register({ name: `${name} (${reason})`, ignore: true, fn() {} }) : register(...args);
}, register);

if (file !== undefined) {
  const { read, run } = Sandbox.prototype;
  const driveC = `Z:\\${Deno.env.get("DLF_WINE_RUN").slice(1)}/prefix/drive_c\\`;
  const respelled = (text) => text && text.replace(/^C:\\/, driveC).replace(/Z:\\.*/g, offDrive);
  Sandbox.prototype.read = async function (...args) {
    return respelled(await read.apply(this, args));
  };
  Sandbox.prototype.run = async function (...args) {
    const { code, out, err } = await run.apply(this, args);
    return { code, out: respelled(out), err: respelled(err) };
  };
}
