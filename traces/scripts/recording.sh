# shellcheck shell=bash
# What every script here needs to record one program in a home folder of its own.
#
# Usage of each script: SCRIPT [FOLDER]
# It leaves NAME.pgt, and any screenshots as NAME-N.png, in FOLDER, by default the current one.
#   PAGEGRIND=PATH   the pagegrind to record with; by default the checkout's build/bin/pagegrind
#   SMALL_CACHE=1    record through a last-level cache of 256 KiB, to NAME-256k.pgt
#   REHEARSE=1       run the program at full speed, and record nothing
set -euo pipefail

checkout=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
workload=$(basename "$0")${SMALL_CACHE:+-256k}
results=$(realpath "${1:-.}")
pagegrind=$(realpath -m "${PAGEGRIND:-$checkout/build/bin/pagegrind}")
patience=600 # seconds for any one step
started=()
environment=()
record_options=(${SMALL_CACHE:+"--LL=262144,8,64"})

fail() {
  echo "$workload: $*" >&2
  [[ ! -s ${home:-}/log ]] || tail -n 20 "$home/log" >&2
  exit 1
}

# wait_for WHAT COMMAND...: until the command succeeds.
wait_for() {
  local what=$1 deadline=$((SECONDS + patience))
  shift
  until "$@"; do
    ((SECONDS < deadline)) || fail "gave up waiting for $what"
    [[ ! -v launched || $what == "the end" ]] || is_running || fail "the program ended before $what"
    sleep 0.2
  done
}

is_running() { kill -0 "$launched" 2>/dev/null; }
has_ended() { ! is_running; }

close_home() {
  kill "${started[@]}" 2>/dev/null || true
  wait
  rm -rf "$home"
}

# open_home PACKAGE...: installs the packages and enters an empty folder.
open_home() {
  [[ -d $results ]] || fail "$results is not a folder"
  [[ -n ${REHEARSE:-} || -x $pagegrind ]] || fail "$pagegrind is missing: build it, or set PAGEGRIND"
  "$checkout/scripts/install-packages" "$@"
  home=$(mktemp -d)
  trap close_home EXIT
  mkdir "$home/files"
  cd "$home/files"
}

# Starts a command in the background, with nothing of the user's environment.
start() {
  env -i HOME="$home" PATH=/usr/bin:/bin:/usr/games LANG=C.UTF-8 "${environment[@]}" "$@" \
    >>"$home/log" 2>&1 &
  started+=("$!")
}

start_recording() {
  local recorder=("$pagegrind" record "${record_options[@]}" -o "$home/trace.pgt" --)
  [[ -z ${REHEARSE:-} ]] || recorder=()
  start "${recorder[@]}" "$@"
  launched=$!
}

# Keeps the trace only if the program ends well. A conversion packs it a little more tightly.
finish_recording() {
  wait_for "the end" has_ended
  wait "$launched" || fail "the program ended with status $?"
  [[ -n ${REHEARSE:-} ]] || "$pagegrind" convert "$home/trace.pgt" -o "$results/$workload.pgt"
}

# skewed_numbers COUNT RANGE: numbers below RANGE, the same every time. A fifth of the range, in no
# one place, takes about two thirds of them.
skewed_numbers() {
  awk -v count="$1" -v range="$2" 'BEGIN {
    for (x = 1; count-- > 0;) {
      x = x * 48271 % 2147483647
      print int(range * (x / 2147483647) ^ 4) * 7919 % range
    }
  }'
}
