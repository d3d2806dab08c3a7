// The last choice of `open-with` for each extension.

import { readText, replaceText } from "../files/io.ts";
import type { DataFolder } from "../persist/data_folder.ts";

const FILE = "choices1";
const KEPT = 500;

/** The choices by extension, the newest last. */
export async function readChoices(data: DataFolder): Promise<Map<string, string>> {
  const text = await readText(data.fs, data.path("dlf", FILE)) ?? "";
  return new Map([...text.matchAll(/([^\0]*)\0([^\0]*)\0/gy)].map(([, extension, choice]) => [extension, choice]));
}

/** Stores a choice in place of the one before it. */
export function saveChoice(data: DataFolder, extension: string, choice: string): Promise<void> {
  return data.locked("choices", async () => {
    const choices = await readChoices(data);
    if (choices.get(extension) === choice || choice.includes("\0")) return;
    choices.delete(extension);
    const records = [...choices, [extension, choice]].slice(-KEPT).map((pair) => `${pair.join("\0")}\0`);
    await replaceText(data.fs, data.path("dlf", FILE), records.join(""), false);
  });
}
