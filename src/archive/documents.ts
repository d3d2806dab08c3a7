// Tells documents that are stored as zip from archives.

import type { Archive } from "./member.ts";

/** What only a document has at its top: Office Open XML, OpenDocument and iWork. */
const MARKS = ["[Content_Types].xml", "META-INF/manifest.xml", "Index/Document.iwa"];
/** A document has its mark among so many members. */
const SEARCHED = 5000;

/** Whether a zip archive is an office document or an e-book. */
export async function isDocument(archive: Archive): Promise<boolean> {
  let count = 0;
  for await (const { name } of archive.members()) {
    if (MARKS.includes(name) || count === 0 && name === "mimetype") return true;
    if (++count === SEARCHED) break;
  }
  return false;
}
