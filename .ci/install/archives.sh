need zip:zip unzip:unzip 7z:p7zip-full bsdtar:libarchive-tools xz:xz-utils zstd:zstd bzip2:bzip2
need mkfs.exfat:exfatprogs mount.exfat-fuse:exfat-fuse
