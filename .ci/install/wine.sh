# Windows Deno, Windows PowerShell and the bash of Git Bash, in a chroot of Debian 13: they need Wine 10, and Debian 12
# has Wine 8.
if [ "$(id -u)" = 0 ] && [ "$(uname -m)" = x86_64 ] && [ ! -e "$DLF_WINE/ready" ]; then
  mirror=$(debian_mirror)
  rm -rf "$DLF_WINE"
  # What is mounted in a private namespace cannot be left behind.
  unshare -m debootstrap --variant=minbase trixie "$DLF_WINE" ${mirror:+"$mirror"} >/dev/null
  cp -r /etc/apt/apt.conf.d "$DLF_WINE/etc/apt/"
  chroot "$DLF_WINE" env DEBIAN_FRONTEND=noninteractive sh -ec '
    apt-get update -qq
    apt-get install -qq -y --no-install-recommends -o Dpkg::Options::=--force-unsafe-io wine wine64' >/dev/null

  mkdir -p "$DLF_WINE/opt/deno"
  (cd "$DLF_WINE/opt/deno" && tar -xzf "$(npm pack --silent @deno/win32-x64@2.9.6)" --strip-components=1 && rm ./*.tgz)
  conda_install "$DLF_WINE/opt/powershell" --platform win-64 powershell
  conda_install "$DLF_WINE/opt/msys" --platform win-64 m2-bash
  touch "$DLF_WINE/ready"
fi
