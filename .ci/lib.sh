# What the scripts in this folder share. Source it.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$PWD

step() {
    printf '\n== %s\n' "$*"
    "$@"
}

fail() {
    printf 'error: %s\n' "$*" >&2
    exit 1
}

skip() {
    printf '\n== skipped: %s\n' "$*"
}

as_root() {
    if ((EUID == 0)); then step "$@"; else step sudo "$@"; fi
}

# Installs those of the named Debian packages that are absent.
need() {
    local package absent=()
    for package; do
        [[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
            absent+=("$package")
    done
    ((${#absent[@]})) || return 0
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qqy --no-install-recommends "${absent[@]}"
}

# Sets `$oracle` to the oracle's crate: the one in `OBST_ORACLE_DIR`, or else a new one.
find_oracle() {
    oracle=${OBST_ORACLE_DIR:-$root/target/oracle}
    [[ -v OBST_ORACLE_DIR && -f $oracle/src/main.rs ]] ||
        step env OBST_ORACLE_DIR="$oracle" cargo test --locked --test oracle
}

# Unpacks Debian packages into the folder `$1`, unless it is there. A compiler is not installed,
# since in `PATH` it could displace the usual one.
unpack() {
    local folder=$1 package
    shift
    [[ ! -d $folder ]] || return 0
    rm -rf "$folder.part"
    mkdir -p "$folder.part"
    (
        cd "$folder.part"
        step apt-get download "$@"
        for package in *.deb; do dpkg-deb -x "$package" .; done
        rm ./*.deb
    )
    mv "$folder.part" "$folder"
}

# Sets up Debian's compiler, which comes with the source of its library and so can build that for any target.
use_any_target() {
    need libstd-rust-web-dev rust-web-src
    local version
    version=$(dpkg-query -Wf '${Version}' libstd-rust-web-dev)
    unpack "$root/target/rustc-$version" "rustc-web=$version"
    export RUSTC=$root/target/rustc-$version/usr/bin/rustc RUSTC_BOOTSTRAP=1
}
