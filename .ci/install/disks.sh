need mkfs.exfat:exfatprogs mount.exfat-fuse:exfat-fuse mkfs.btrfs:btrfs-progs getfacl:acl getfattr:attr \
  setpriv:util-linux losetup:mount
