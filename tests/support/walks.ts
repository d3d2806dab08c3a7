// The services of walks, on real workers and either back end.

import { stampOf, UNSURE } from "../../src/files/walks/source.ts";
import { open } from "../../src/services/walks.ts";
import { Workers } from "../../src/services/workers/pool.ts";
import { allNames } from "../../src/state/listing.ts";
import { fs, sandbox, until } from "./sandbox.ts";

const ENTRY = new URL("../../main.ts", import.meta.url).href;

export const BACKENDS = ["libc", "portable"];
export const ALL = { hidden: true, hiddenfiles: [".*"] };
export const VISIBLE = { hidden: false, hiddenfiles: [".*"] };

export class Walker {
  readonly workers;
  readonly services;

  constructor(host, backend = "libc", limits?) {
    this.workers = new Workers(() => ENTRY, host, backend);
    this.services = open({ workers: this.workers }, limits);
  }

  /** Walks to the end, and gives the findings. */
  async walk(walk, report = () => {}) {
    await this.services.start({ id: 1, walk }, report);
    return await this.findings(walk.root);
  }

  findings(folder = "") {
    return this.services.findings({ id: 1, folder });
  }

  async revise(folder = "", moved = []) {
    await this.services.revise({ id: 1, moved }, () => {});
    return await this.findings(folder);
  }

  [Symbol.dispose]() {
    this.services.drop(1);
    this.workers.close();
  }
}

/** Gives a function that declares a test with an empty sandbox and a walker. */
export function testsOn(backend) {
  return (name, body) =>
    Deno.test(`${name} (${backend})`, async () => {
      await using box = await sandbox();
      using walker = new Walker(box.host, backend);
      await body(box, walker);
    });
}

/** Waits until the times of all that has been written are old enough for a walk to rely on them. */
export async function aged(box) {
  await box.write({ "../home/latest": "x" });
  await until("the clock", async () => stampOf(await fs.stat(`${box.home}/latest`, false)) !== UNSURE);
}

export function namesOf({ listing }) {
  return allNames(listing).toSorted();
}

export function valuesOf({ listing, values }) {
  return Object.fromEntries(allNames(listing).map((name, entry) => [name, values[entry]]));
}
