# shellcheck shell=bash
# clang-tidy on all C++. A file that passed is not checked again until it, or what it includes, changes.
set -euo pipefail
export database=$PWD/build-tidy passed=$CELL_FREE_CACHE/tidy
cmake -S . -B "$database" -G Ninja -DCELL_FREE_PCH=OFF -DCELL_FREE_UNITY=OFF >/dev/null
mkdir -p "$passed"
tools=$(clang-tidy --version && cat .clang-tidy utils/cmake/* && dpkg-query --show libns3-dev libeigen3-dev)
export tools

tidy() {
    local inputs key
    # The project's own headers are all that -MM lists.
    mapfile -t inputs < <(g++ -MM -I"$database/include" -isystem /usr/include/eigen3 "$1" | tr -d '\\\n' | grep -oE '[^ ]*cell-free-[^ /]*\.(h|cc)' | grep -v "^$database")
    key=$({ echo "$tools" && cat "${inputs[@]}"; } | sha256sum | cut -d' ' -f1)
    [[ -e $passed/$key ]] && return 0
    clang-tidy --quiet -p "$database" "$1" 2>&1 | grep -v 'warnings generated'
    ((PIPESTATUS[0] == 0)) && touch "$passed/$key"
}
export -f tidy

# shellcheck disable=SC2016 # The inner shell expands it
find model helper examples test utils -name '*.cc' -print0 | xargs -0 -P "$(getconf _NPROCESSORS_ONLN)" -n 1 bash -c 'tidy "$0"'
