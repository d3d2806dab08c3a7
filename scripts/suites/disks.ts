import { withScratch } from "../lib/tools.ts";
import { type Bed, suite } from "./suite.ts";

const MOUNTED = "tests/disks/mounted.sh";
const NEEDED = "unshare losetup setpriv mkfs.exfat mount.exfat-fuse mkfs.btrfs getfacl getfattr";

function canMount(): boolean {
  const script = `for tool in ${NEEDED}; do command -v $tool || exit; done; test -c /dev/fuse && unshare -m losetup -f`;
  return Deno.uid() === 0 && new Deno.Command("sh", { args: ["-c", script] }).outputSync().success;
}

/** The suites that run on real file systems. Where those cannot be mounted, their tests count as skipped. */
export async function diskSuites({ scratch, program }: Bed, transcript: string[]): Promise<void> {
  const wrapper = canMount() ? [MOUNTED] : [];
  // These tests change the user of their whole process, so they run one file at a time.
  const env = { DLF_BIN: program, DLF_BIN_CACHE: `${scratch}/cache`, DENO_JOBS: "1" };
  const title = "File operations on exFAT, btrfs and a full disk";
  await suite(title, ["tests/disks"], `${scratch}/disks.xml`, { env, wrapper, transcript });
  if (wrapper.length === 0) return;
  await withScratch(async (open) => {
    Deno.chmodSync(open, 0o777);
    const paths = ["operations", "undo", "batch"].map((name) => `tests/unit/${name}_test.ts`);
    const manner = { env: { DENO_JOBS: "1" }, wrapper: [MOUNTED, "--user"], transcript };
    await suite("File operations as an ordinary user, on btrfs", paths, `${open}/user.xml`, manner);
  });
}
