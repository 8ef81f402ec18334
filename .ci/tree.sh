# shellcheck shell=bash
# The module in contrib/ of Debian's ns-3 source package: a debug build, ./test.py, and a script in scratch/.
set -euo pipefail
module=$PWD
tree=$CELL_FREE_CACHE/ns-3

if [[ ! -d $tree ]]; then
    # The source lists are private copies, so that the machine's own stay as they are.
    download=$CELL_FREE_CACHE/download
    rm -rf "$download"
    mkdir -p "$download"/{lists/partial,sources}
    for list in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
        if grep -qs bookworm "$list" && grep -qs /debian "$list"; then
            sed -E 's/^Types:.*/Types: deb-src/; s/^deb /deb-src /' "$list" >"$download/sources/$(basename "$list")"
        fi
    done
    apt=(apt-get -qq -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts="$download/sources"
        -o Dir::State::Lists="$download/lists" -o Dir::Cache="$download" -o APT::Sandbox::User="$(id -un)")
    (cd "$download" && "${apt[@]}" update && "${apt[@]}" source ns3)
    mv "$download"/ns3-*/ns-3.* "$tree"
    rm -rf "$download"
fi

# By content, so that a new clone rebuilds only what differs.
rsync -rl --checksum --perms --delete --exclude='/build*' --exclude=/.git --exclude=/cell-free-results "$module/" "$tree/contrib/cell-free/"
rsync --checksum examples/cell-free-simple.cc "$tree/scratch/my-study.cc"
cd "$tree"
rm -f build/include/ns3/cell-free-* # ns-3 never removes the link to a header that has gone
/usr/bin/python3 ./ns3 configure -G Ninja -d debug --enable-modules=cell-free --enable-tests --enable-examples \
    --filter-module-examples-and-tests=cell-free --enable-werror --disable-gtk --disable-python \
    -- -DCMAKE_CXX_FLAGS_DEBUG=-O0 -DNS3_CCACHE=OFF >configure.log || { cat configure.log && exit 1; }
ninja -C cmake-cache -k 0 -j "$(getconf _NPROCESSORS_ONLN)" | { grep -v '^\[[0-9]*/[0-9]*\] ' || true; }
/usr/bin/python3 ./test.py --no-build | tee test.log
expected=$(($(grep -rh '^[A-Za-z]*Suite g_suite' "$module/test" | wc -l) + $(grep -c '("cell-free' "$module/test/examples-to-run.py")))
[[ $(grep -c '^.*PASS.*cell-free' test.log) == "$expected" ]] || { echo "test.py did not pass all $expected of the module's" && exit 1; }
/usr/bin/python3 ./ns3 run --no-build my-study
