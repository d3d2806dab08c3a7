// The applications for a file on macOS 12 and later, as Launch Services lists them.

import { FILES, type Program } from "../../state/opening_services.ts";
import { type Desktop, outputLines } from "./context.ts";

/** JavaScript for `osascript`, which prints the path of each application on a line. The file is its argument. */
const SCRIPT = `ObjC.import("AppKit");
function run(argv) {
  const found = $.NSWorkspace.sharedWorkspace.URLsForApplicationsToOpenURL($.NSURL.fileURLWithPath(argv[0]));
  return ObjC.unwrap(found).map((url) => ObjC.unwrap(url.path)).join("\\n");
}`;

/** The applications that open a file, the most suitable first. */
export async function macosPrograms(desktop: Desktop, path: string): Promise<Program[]> {
  const applications = await outputLines(desktop, ["osascript", "-l", "JavaScript", "-e", SCRIPT, path]);
  return applications.map((application) => ({
    id: application,
    name: desktop.host.paths.name(application).replace(/\.app$/, ""),
    argv: ["open", "-a", application, FILES],
    needsTerminal: false,
  }));
}
