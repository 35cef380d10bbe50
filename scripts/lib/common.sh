# shellcheck shell=bash
# Shared by the scripts: where things are, and how to install what is missing.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
cache=${COVER_FILTER_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/cover_filter}

say() { printf '%s: %s\n' "${0##*/}" "$*" >&2; }

fail() {
  say "$@"
  exit 2
}

# with_progress LOG COMMAND...: runs COMMAND with its output in LOG, and shows its latest line every 10 seconds.
with_progress() {
  local log=$1
  shift
  ("$@") </dev/null 2>&1 | tee "$log" | show_progress
}

show_progress() {
  local line latest=starting started=$SECONDS shown=$SECONDS
  # A status above 128 means that no line came in time.
  while read -r -t 1 line || [ $? -gt 128 ]; do
    latest=${line:-$latest}
    if ((SECONDS - shown >= 10)); then
      shown=$SECONDS
      say "  $((SECONDS - started)) s: ${latest:0:100}"
    fi
  done
}

# Passes its input on, and says so when that has been silent for 10 seconds.
show_each_line() {
  local line status started=$SECONDS
  while true; do
    IFS= read -r -t 10 line && status=0 || status=$?
    case $status in
    0) printf '%s\n' "$line" >&2 ;;
    1) return 0 ;;
    *) say "  $((SECONDS - started)) s: still installing" ;;
    esac
  done
}

# Whether as_root can work: we are root, or sudo needs no password, or can ask for one.
can_be_root() {
  [ "$(id -u)" = 0 ] && return
  command -v sudo >/dev/null || return 1
  sudo -n true 2>/dev/null || { [ -t 0 ] && sudo -v; }
}

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# Installs those of the named Debian packages that are missing.
need_packages() {
  local package missing=()
  for package in "$@"; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  if ! command -v apt-get >/dev/null || ! can_be_root; then
    fail "cannot install system packages as this user. Run this, then try again:
    sudo apt-get update && sudo apt-get install ${missing[*]}"
  fi
  say "installing ${missing[*]}"
  # One unreachable source fails the update, and need not fail the install.
  as_root apt-get update -qq >&2 </dev/null || true
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 </dev/null
}

oldest_rust() { sed -n 's/^rust-version = "\(.*\)"/\1/p' "$root/Cargo.toml"; }

need_rust() {
  command -v cargo >/dev/null || PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
  if ! command -v cargo >/dev/null && apt-cache show rustup >/dev/null 2>&1; then
    need_packages rustup
    rustup default stable >&2
  fi
  local wanted found
  wanted=$(oldest_rust)
  found=$(cargo --version 2>/dev/null | cut -d ' ' -f 2) || true
  printf '%s\n' "$wanted" "${found:-0}" | sort -C -V ||
    fail "needs Rust $wanted or later, and found ${found:-none}. Install it from https://rustup.rs, or run: rustup update stable"
}

need_python() {
  python3 -c 'import ensurepip, os, sysconfig; assert os.path.exists(sysconfig.get_path("include") + "/Python.h")' \
    2>/dev/null || need_packages python3-venv python3-dev
}

# Prints a short hash of the named files, to name what is made from them.
hash_of() { cat "$@" | sha256sum | cut -c 1-12; }

# once FOLDER COMMAND...: runs COMMAND to make FOLDER, unless an earlier run finished it.
once() {
  local folder=$1
  shift
  [ ! -e "$folder/.complete" ] || return 0
  mkdir -p "${folder%/*}"
  (
    flock 9
    [ ! -e "$folder/.complete" ] || exit 0
    "$@" </dev/null 2>&1 | show_each_line
    touch "$folder/.complete"
  ) 9>"$folder.lock"
}

install_python_tools() {
  say "installing $(tr '\n' ' ' <"$2")"
  need_python
  python3 -m venv --clear "$1"
  "$1/bin/pip" install --quiet --requirement "$2"
}

# Prints the folder of a virtual environment that holds the packages of a requirements file.
python_tools() {
  local folder
  # A command substitution does not inherit this.
  set -e
  folder=$cache/python-$(hash_of "$1" <(python3 --version))
  once "$folder" install_python_tools "$folder" "$1"
  printf '%s\n' "$folder"
}

# Keeps DDS on this machine, and away from a robot that runs on the default domain.
keep_dds_private() {
  export ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST ROS_LOCALHOST_ONLY=1 ROS_DOMAIN_ID=$((20 + $$ % 80))
  [ "${ROS_DISTRO:-}" = humble ] || unset ROS_LOCALHOST_ONLY
  unset ROS_STATIC_PEERS ROS_DISCOVERY_SERVER
}

# Selects our Fast DDS profile unless the user has one, as the launch files do.
use_deep_queues() {
  [ -z "${FASTRTPS_DEFAULT_PROFILES_FILE:-}${FASTDDS_DEFAULT_PROFILES_FILE:-}" ] || return 0
  [ ! -e DEFAULT_FASTRTPS_PROFILES.xml ] && [ ! -e DEFAULT_FASTDDS_PROFILES.xml ] || return 0
  export FASTRTPS_DEFAULT_PROFILES_FILE=$root/config/fastdds.xml
}
