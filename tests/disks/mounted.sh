#!/bin/sh
# Usage: mounted.sh [--user] COMMAND...
#
# Runs a command with real file systems mounted below $DLF_DISKS, in a mount namespace of its own. It needs root. With
# --user, the command is Deno and runs as an ordinary user, with its temporary files on btrfs.
set -eu
trap 'exit 1' HUP INT TERM
[ -n "${DLF_DISKS:-}" ] || {
  DLF_DISKS=$(mktemp -d)
  export DLF_DISKS
  trap 'rm -rf "$DLF_DISKS"' EXIT
  unshare -m "$0" "$@"
  exit
}

USER_ID=4242
project=$PWD
cd "$DLF_DISKS"
chmod 755 .
mkdir exfat exfat-user btrfs ramfs
trap 'cd /; umount -l "$DLF_DISKS"/exfat "$DLF_DISKS"/exfat-user "$DLF_DISKS"/btrfs' EXIT

# A USB stick, as it is mounted for one user.
stick() {
  truncate -s 128M "$1.img"
  mkfs.exfat "$1.img" >/dev/null
  device=$(losetup -f --show "$1.img")
  mount.exfat-fuse -o "uid=$2,gid=$2" "$device" "$1" >/dev/null || { losetup -d "$device"; exit 1; }
  losetup -d "$device"
}
stick exfat 0
stick exfat-user $USER_ID
truncate -s 512M btrfs.img
mkfs.btrfs -q btrfs.img >/dev/null
mount -o loop btrfs.img btrfs
mount -t ramfs none ramfs
chmod 1777 btrfs ramfs

if [ "$1" != --user ]; then
  cd "$project"
  "$@"
  exit
fi

# The project, Deno and its cache may lie in root's home, which the user cannot enter.
deno=$2
shift 2
mkdir project cache
touch deno
mount --bind "$project" project
mount --bind "$deno" deno
mount --bind "${DENO_DIR:-${XDG_CACHE_HOME:-$HOME/.cache}/deno}" cache
cd project
HOME=$DLF_DISKS/btrfs TMPDIR=$DLF_DISKS/btrfs DENO_DIR=$DLF_DISKS/cache \
  setpriv --reuid $USER_ID --regid $USER_ID --clear-groups "$DLF_DISKS/deno" "$@"
