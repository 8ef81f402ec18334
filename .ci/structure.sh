# shellcheck shell=bash
# Includes point one way, public headers include no private one, and sources.txt misses no source.
set -euo pipefail
# shellcheck source=utils/setup.sh
source utils/setup.sh

declare -A allowed=([radio]="radio" [optimize]="radio optimize" [link]="radio link" [control]="radio optimize link control")
public=$(list_sources public)
status=0
complain() {
    echo "$*" >&2
    status=1
}

while IFS=: read -r file included; do
    name=$(basename "${included//[\" ]/}")
    target=$(find model helper -name "${name#\#include}")
    layer=$(cut -d/ -f2 <<<"$file")
    if [[ $file == model/* && " ${allowed[$layer]} " != *" $(cut -d/ -f2 <<<"$target") "* ]]; then
        complain "$file: $layer/ must not include $target"
    fi
    if grep -qxF "$file" <<<"$public" && ! grep -qxF "$target" <<<"$public"; then
        complain "$file: a public header must not include the private $target"
    fi
done < <(grep -rE '^#include ".*cell-free-' model helper)

if grep -rE '^#include "ns3/' model/radio model/optimize | grep -v ns3/cell-free- >&2; then
    complain "radio/ and optimize/ must not use ns-3"
fi
listed() {
    local pattern
    while read -r pattern; do
        # shellcheck disable=SC2053 # It is a pattern
        [[ $1 == $pattern || $1 == examples/$pattern.cc ]] && return 0
    done <sources.txt
    return 1
}
while read -r source; do
    listed "$source" || complain "$source is not in sources.txt"
done < <(find model helper examples test -name '*.cc')
exit "$status"
