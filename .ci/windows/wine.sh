#!/usr/bin/env bash
# Runs a Windows program under Wine 10, which it sets up in STATE on first use.
# Usage: wine.sh STATE PROGRAM [ARGUMENT...]
#
# Debian 12's Wine 8 runs neither Deno nor Node 26. So there this unpacks Debian 13's packages and
# enters them with a private mount namespace and chroot. That needs root, and a working directory
# outside /usr, /etc and /var.
set -euo pipefail
state=$1
shift
apt=$state/trixie root=$state/trixie/root
export WINEPREFIX=$state/prefix WINEDLLOVERRIDES="mscoree,mshtml=" WINEDEBUG=-all
export LC_ALL=C.UTF-8 # or Wine garbles names that are not ASCII
export XDG_RUNTIME_DIR=$state
export NO_COLOR=1 DENO_NO_UPDATE_CHECK=1 DO_NOT_TRACK=1 BUN_ENABLE_CRASH_REPORTING=0

unpack() {
  mkdir -p "$apt"/{lists/partial,cache/archives/partial,root}
  : >"$apt/status"
  local archive keyring=/usr/share/keyrings/debian-archive-keyring.gpg
  archive=$(awk '/^URIs:/ { print $2; exit }' /etc/apt/sources.list.d/debian.sources)
  echo "deb [signed-by=$keyring] $archive trixie main" >"$apt/sources.list"
  local options=(-qq -o "Dir::Etc::sourcelist=$apt/sources.list" -o Dir::Etc::sourceparts=-
    -o "Dir::State::lists=$apt/lists" -o "Dir::State::status=$apt/status"
    -o "Dir::State::extended_states=$apt/extended" -o "Dir::Cache=$apt/cache")
  apt-get "${options[@]}" update
  # libc-bin has the C.UTF-8 locale.
  apt-get "${options[@]}" install -y -d --no-install-recommends wine64 dash coreutils libc-bin
  for package in "$apt"/cache/archives/*.deb; do dpkg -x "$package" "$root"; done
  for name in bin lib lib64 sbin; do ln -sfn "usr/$name" "$root/$name"; done
  # What libwine's postinst does.
  local zlib=$root/usr/x86_64-w64-mingw32/lib/zlib1.dll
  { head -c 64 "$zlib"; printf 'Wine builtin DLL'; head -c 16 /dev/zero; tail -c +97 "$zlib"; } \
    >"$root/usr/lib/x86_64-linux-gnu/wine/x86_64-windows/zlib1.dll"
  echo 'root:x:0:0::/tmp:/bin/sh' >"$root/etc/passwd"
  touch "$apt/ready"
}

enter=()
if ! /usr/lib/wine/wine64 --version 2>/dev/null | grep -q '^wine-[1-9][0-9]'; then
  [ -e "$apt/ready" ] || unpack >&2
  enter=(unshare -m sh -ec 'root=$1 state=$2; shift 2
    for each in /proc /dev /tmp "$state" "$PWD"; do
      mkdir -p "$root$each"
      mount --bind "$each" "$root$each"
    done
    exec chroot "$root" env -C "$PWD" HOME="$state" "$@"' sh "$root" "$state")
fi

# Output goes through a file: with a pipe the runtimes may fail, and Wine's services hold it open.
wine() {
  local log status=0
  log=$(mktemp)
  timeout -k 5 600 "${enter[@]}" /usr/lib/wine/wine64 "$@" </dev/null >"$log" 2>&1 || status=$?
  cat "$log"
  rm "$log"
  return $status
}

if [ ! -e "$WINEPREFIX/ready" ]; then
  { wine wineboot -i; wine winecfg -v win10; } >&2
  touch "$WINEPREFIX/ready"
fi
wine "$@"
