# shellcheck shell=sh
# Prints a Python that has the named module. Debian's packages serve only Debian's own Python, which
# need not be the one on PATH.
find_python() {
    for candidate in /usr/bin/python3 python3; do
        if "$candidate" -c "import $1" 2>/dev/null; then
            echo "$candidate"
            return 0
        fi
    done
    return 1
}
