// The end-to-end tests that do not run under Wine. console_test.ts has counterparts for cmd and PowerShell.

const NAMES = "Windows has no such names";
const LINKS = "Wine has no links or FIFOs";
const SIGNALS = "Windows has no such signals";
const RESIZE = "Wine passes on no resize";
const LINUX_PROGRAMS = "it needs programs for Linux";
const REPLIES = "Wine's console passes on no reply or mouse report";
const SCRIPTS = "it needs a #! script or a subshell, and bash cannot fork under Wine";
const POSIX = "it expects the modes, sizes, paths or folders of Unix";

/** For each file in tests/e2e: why all of it is skipped, or why each test is whose name begins with a text. */
export const SKIPPED: Record<string, string | Record<string, string>> = {
  archives: { "a member's copy": LINKS, "open enters": SCRIPTS },
  background: {
    "a previewer": SCRIPTS,
    "preload": SCRIPTS,
    "-check prints": "it expects sh as the default shell",
    "git status": LINUX_PROGRAMS,
  },
  following: { "tags follow": SCRIPTS },
  lf_server: LINUX_PROGRAMS,
  names: NAMES,
  opening: {
    "Enter hands text": SCRIPTS,
    "an opener or editor": SCRIPTS,
    "a FIFO": LINKS,
    "open-with": LINUX_PROGRAMS,
    "properties agree": LINUX_PROGRAMS,
    "the first screen": "under Wine a config always chooses the shell",
    "a double click": REPLIES,
  },
  pictures: REPLIES,
  preview_programs: LINUX_PROGRAMS,
  preview_text: { "a previewer": SCRIPTS },
  remote: {
    "lf in a command": SCRIPTS,
    "every kind of query": NAMES,
    "one instance copies": NAMES,
    "a runtime folder": POSIX,
  },
  shells: {
    "the default keys": SCRIPTS,
    "arguments expand": POSIX,
    "a selection past": SCRIPTS,
    "lfcd": LINUX_PROGRAMS,
    "a & command": POSIX,
    "the three ways": NAMES,
  },
  tasks: {
    "ask offers": "Wine's console makes Ctrl-C a signal in raw mode too",
    "quitting asks": "Wine does not see a lock that the test takes on Linux",
    "a real kill": "Wine sees no second file system",
    "bulk-rename": NAMES,
    "archives are packed": POSIX,
  },
  terminal: {
    "SIG": SIGNALS,
    "it ends when its terminal": SIGNALS,
    "an uncaught error": SIGNALS,
    "Ctrl-Z": SIGNALS,
    "it survives any size": RESIZE,
    "it draws on the terminal": SCRIPTS,
    "a child gets every key": LINUX_PROGRAMS,
    "! waits": LINUX_PROGRAMS,
    "mouse": REPLIES,
  },
  tutorial: LINUX_PROGRAMS,
  versus_lf: LINUX_PROGRAMS,
  versus_lf_commands: LINUX_PROGRAMS,
  versus_lf_options: LINUX_PROGRAMS,
  views: {
    "search-content": SCRIPTS,
    "Esc stops": "Wine's console gives Esc no character",
    "a flat view": LINKS,
  },
  walks: LINUX_PROGRAMS,
  watch: { "git's marks": LINUX_PROGRAMS, "on-load": SCRIPTS },
};
