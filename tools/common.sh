# shellcheck shell=bash
# What the scripts here share. Source it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# Installs the Debian packages that are missing. Elsewhere, names them if the given command is missing.
#   need COMMAND PACKAGE...
need() {
    local command=$1 package missing=() as_root=()
    shift
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        command -v "$command" >/dev/null && return
        echo "Cannot find $command. Install your system's equivalent of Debian's: $*" >&2
        return 1
    fi
    for package; do
        [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "Installing Debian packages: ${missing[*]}" >&2
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

need_build_tools() {
    command -v swipl >/dev/null || need swipl swi-prolog-nox
    need cmake g++ make cmake libboost-container-dev
}

# Installs what the replay page's tests and linters need, next to those tests.
need_node_packages() {
    local folder=$root/test/page
    command -v npm >/dev/null || need npm npm
    [[ $folder/node_modules/.package-lock.json -nt $folder/package-lock.json ]] ||
        npm ci --prefix "$folder" --no-audit --no-fund >&2
}

#   build FOLDER CMAKE_OPTION...
build() {
    local folder=$root/$1
    shift
    cmake -S "$root" -B "$folder" --log-level=WARNING "$@" >/dev/null
    cmake --build "$folder" --parallel "$(getconf _NPROCESSORS_ONLN)"
}

# Builds the engine, and shows the compiler's output only if that fails.
build_quietly() {
    local log
    compgen -G "$root/lib/*/chrx.*" >/dev/null || echo "Building the engine, which takes about a minute." >&2
    log=$(build build -DCMAKE_BUILD_TYPE=Release 2>&1) || {
        echo "$log" >&2
        return 1
    }
}

prolog() {
    swipl -p "library=$root/prolog" "$@"
}

# Runs each suite of test/prolog in a process of its own, several at a time. The slowest suite starts first.
#   prolog_suites "SUITE..." SWIPL_OPTION...        An empty list means all suites.
prolog_suites() {
    local suites=$1
    shift
    [[ -n $suites ]] || suites="random $(basename -a -s .pl "$root"/test/prolog/*.pl | grep -vxE 'random|support')"
    # shellcheck disable=SC2016 # the inner shell expands these
    LC_ALL=C.UTF-8 xargs -n 1 -P "$(getconf _NPROCESSORS_ONLN)" \
        sh -c 'output=$("$@" 2>&1 </dev/null); status=$?; printf "%s\n" "$output"; exit $((status != 0))' sh \
        swipl -p "library=$root/prolog" --on-error=status --on-warning=status "$@" -g main -t halt "$root/test/run.pl" -- \
        <<<"$suites"
}
