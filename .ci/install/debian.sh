# Debian's packages. This is the one step that installs into the machine itself.
shells=(zsh:zsh fish:fish busybox:busybox)
archivers=(zip:zip unzip:unzip 7z:p7zip-full bsdtar:libarchive-tools xz:xz-utils zstd:zstd bzip2:bzip2)
disks=(
  mkfs.exfat:exfatprogs mount.exfat-fuse:exfat-fuse mkfs.btrfs:btrfs-progs getfacl:acl getfattr:attr
  setpriv:util-linux losetup:mount
)
previewers=(pdftoppm:poppler-utils rsvg-convert:librsvg2-bin ffmpeg:ffmpeg)
others=(trash-put:trash-cli git:git strace:strace tmux:tmux infocmp:ncurses-bin)
need "${shells[@]}" "${archivers[@]}" "${disks[@]}" "${previewers[@]}" "${others[@]}"

# The keys of other terminals.
infocmp st-256color >/dev/null 2>&1 || apt_install ncurses-term
