# shellcheck shell=bash
# What the benchmarks share: the program, a scratch folder, timing and the table of figures.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
"$root/scripts/install-packages" bench
pagegrind=${PAGEGRIND:-$root/build/bin/pagegrind}
[[ -n ${PAGEGRIND:-} ]] || "$root/scripts/build" >&2
pagegrind=$(realpath "$pagegrind")

scratch=$(mktemp -d)
missed=0
finish() {
  local status=$?
  rm -rf "$scratch"
  exit $((status ? status : missed))
}
trap finish EXIT
cd "$scratch"

calculate() { awk "BEGIN { printf \"%.3g\", $1 }"; }

larger() { calculate "(($1) > ($2) ? ($1) : ($2))"; }

# race COMMAND... prints each one's median wall time in seconds. The commands take turns, so that
# a change in the machine's load falls on all alike.
race() {
  local round
  for ((round = 0; round < ${RUNS:-3}; ++round)); do
    hyperfine --shell=none --runs 1 --style none --export-json "race-$round.json" "$@" >/dev/null
  done
  jq -rs 'map([.results[].mean]) | transpose | map(sort | .[length / 2 | floor]) | @tsv' race-*.json
  rm race-*.json
}

# peak_kib COMMAND...
peak_kib() {
  /usr/bin/time --format %M --output peak "$@" >/dev/null
  cat peak
}

# figure WHAT VALUE TEST, where TEST is such as "<= 0.8". A miss makes the exit status 1.
figure() {
  local verdict=holds
  if [[ $(calculate "($2 $3)") != 1 ]]; then
    verdict=MISSED
    missed=1
  fi
  printf '%-58s %6s  (must be %s: %s)\n' "$1" "$2" "$3" "$verdict"
}

detail() { printf '  %s\n' "$*"; }
