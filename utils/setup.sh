# shellcheck shell=bash
# The set-up that the scripts share: packages and the stand-alone build. All output goes to
# standard error. CELL_FREE_BUILD names another build folder, and CELL_FREE_CMAKE adds CMake options.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
build=${CELL_FREE_BUILD:-$root/build}

# ns-3's CMake targets need the second line, but libns3-dev does not depend on it.
build_packages=(g++ cmake ninja-build libeigen3-dev libmatio-dev zlib1g-dev libns3-dev
    ns3 libgsl-dev libxml2-dev libsqlite3-dev libpython3-dev)

fail() {
    echo "$(basename "$0"): $*" >&2
    exit 1
}

has_apt() {
    command -v apt-get >/dev/null && command -v dpkg-query >/dev/null
}

# Installs those of the named Debian packages that are missing. Elsewhere it does nothing.
install_packages() {
    has_apt || return 0
    local installed package missing=() as_root=()
    installed=$(dpkg-query --show --showformat '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
    for package in "$@"; do
        grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        command -v sudo >/dev/null || fail "as root, run: apt-get install ${missing[*]}"
        as_root=(sudo)
    fi
    echo "Installing Debian packages: ${missing[*]}" >&2
    # One unreachable source fails the update, though the others may have all that is needed.
    "${as_root[@]}" apt-get update -qq >&2 </dev/null || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 </dev/null ||
        fail "could not install: ${missing[*]}"
}

configure() {
    local tool options=() missing=()
    for tool in cmake ninja "${CXX:-c++}"; do
        command -v "$tool" >/dev/null || missing+=("$tool")
    done
    ((${#missing[@]} == 0)) || fail "missing: ${missing[*]}; the build also needs ns-3 and Eigen 3.4"
    read -ra options <<<"${CELL_FREE_CMAKE:-}"
    cmake -S "$root" -B "$build" -G Ninja ${options[@]+"${options[@]}"} >&2
    echo "$root ${CELL_FREE_CMAKE:-}" >"$build/configured"
}

# Builds the named targets. Runs that start together take turns.
build_targets() {
    # With an ns-3 of the user's own, the packages are the user's business too.
    [[ -n ${ns3_DIR:-} ]] || install_packages "${build_packages[@]}"
    mkdir -p "$build" || fail "cannot write to $build; set CELL_FREE_BUILD to another folder"
    (
        if command -v flock >/dev/null; then
            flock 9
        fi
        if [[ $(cat "$build/configured" 2>/dev/null) != "$root ${CELL_FREE_CMAKE:-}" ]]; then
            rm -f "$build/CMakeCache.txt"
            configure
        fi
        # A build with nothing to do says nothing.
        ninja -C "$build" -j "$(getconf _NPROCESSORS_ONLN)" "$@" </dev/null |
            { grep --line-buffered -vE '^ninja: (Entering|no work)|Re-checking globbed' || true; } >&2
    ) 9>"$build/lock"
}

# The entries of one section of sources.txt.
list_sources() {
    awk -v section="[$1]" '/^\[/ { on = $0 == section; next } on && /^[^#]/' "$root/sources.txt"
}
