# shellcheck shell=bash
# Julia, other releases of PARI, and what a cross build needs, from the machine's Debian mirror.
# Source common.sh first. They are unpacked under target/, and the machine's own sources and packages stay as they are.

# unpack_debian FOLDER SUITE ARCHITECTURE SKIPPED PACKAGES... unpacks the packages and their dependencies, but for those
# whose names match the Perl pattern SKIPPED. The suite `own` stands for the machine's suites.
unpack_debian() {
    local folder=$1 suite=$2 architecture=$3 skipped=$4 state=$1.apt sources names package
    shift 4
    [[ -d $folder ]] && return
    need_packages debian-archive-keyring
    echo "Fetching from Debian $suite: $*"
    # shellcheck disable=SC2016  # apt expands it.
    sources=$(apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE)' 'Component: main' | sort -u | grep -i debian)
    [[ $suite == own ]] || sources="$(grep -vm 1 security <<<"$sources" | cut -d ' ' -f 1) $suite"
    rm -rf "$state"
    mkdir -p "$state"/{lists/partial,archives/partial,root}
    # shellcheck disable=SC2001  # It changes each line.
    sed "s|.*|deb [arch=$architecture signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] & main|" <<<"$sources" >"$state/sources.list"
    touch "$state/status"
    local apt=(apt-get -qq -o Dir::Etc::sourcelist="$state/sources.list" -o Dir::Etc::sourceparts=- -o Dir::Cache="$state"
        -o Dir::State::lists="$state/lists" -o Dir::State::status="$state/status" -o APT::Architecture="$architecture"
        -o APT::Architectures="$architecture" -o APT::Sandbox::User="$(id -un)" -o Acquire::Retries=3)
    "${apt[@]}" update
    mapfile -t names < <("${apt[@]}" install --simulate --no-install-recommends "$@" | awk '/^Inst/ {print $2}' | grep -vxP "$skipped")
    (cd "$state/archives" && "${apt[@]}" download "${names[@]}")
    for package in "$state"/archives/*.deb; do
        dpkg-deb --extract "$package" "$state/root"
    done
    mv "$state/root" "$folder"
    rm -r "$state"
}

# wrap FILE COMMAND... writes a program that runs the command, followed by its own arguments.
wrap() {
    mkdir -p "$(dirname "$1")"
    printf '#!/usr/bin/env bash\nexec %s"$@"\n' "$(printf '%q ' "${@:2}")" >"$1"
    chmod +x "$1"
}

# Puts Debian 11's Julia on the PATH, unless there is another. It runs on the machine's C library, which ours needs.
need_julia() {
    command -v julia >/dev/null && return
    # shellcheck disable=SC2154  # common.sh sets $target.
    local folder=$target/debian/julia libraries
    unpack_debian "$folder" bullseye "$(dpkg --print-architecture)" 'libc6|libcrypt1|libgcc-s1|libstdc\+\+6|dpkg|tar|perl-base' julia
    libraries=$folder/usr/lib/$(uname -m)-linux-gnu
    wrap "$folder/path/julia" env LD_LIBRARY_PATH="$libraries:$libraries/openblas-pthread:$libraries/blas:$libraries/lapack:${libraries/\/usr\/lib\//\/lib\/}" \
        "$folder/usr/bin/julia"
    PATH=$folder/path:$PATH
}

# need_pari SUITE sets $pari to a folder that holds the PARI of that suite: path/gp, and the headers in path/include.
# It runs on the suite's own C library.
need_pari() {
    pari=$target/debian/pari-$1
    unpack_debian "$pari" "$1" "$(dpkg --print-architecture)" 'libc6-dev|linux-libc-dev|libgmp-dev' pari-gp libpari-dev
    local libraries
    libraries=$pari/usr/lib/$(uname -m)-linux-gnu
    wrap "$pari/path/gp" "$libraries"/ld-linux-*.so.? --library-path "$libraries" "$pari/usr/bin/gp"
    ln -sfn "$pari/usr/include/$(uname -m)-linux-gnu" "$pari/path/include"
}

# Sets $sysroot to a folder with MPC for AArch64. If rustc lacks that target, it exports Debian's own compiler as RUSTC.
need_aarch64() {
    local rust=$target/debian/rust
    sysroot=$target/debian/arm64
    unpack_debian "$sysroot" own arm64 '(?!lib(gmp|mpfr|mpc)|libstd-rust-web-dev).*' libmpc-dev libstd-rust-web-dev
    [[ -d $(rustc --print target-libdir --target aarch64-unknown-linux-gnu) ]] && return
    unpack_debian "$rust" own "$(dpkg --print-architecture)" \
        '(libc6|libc-|libcrypt|libgcc|libstdc|gcc|cpp|binutils|libbinutils|lib.{1,2}san|linux-libc|perl|dpkg).*' rustc-web
    ln -sfn "$sysroot/usr/lib/rustlib/aarch64-unknown-linux-gnu" "$rust/usr/lib/rustlib/"
    wrap "$rust/path/rustc" env LD_LIBRARY_PATH="$rust/usr/lib:$rust/usr/lib/$(uname -m)-linux-gnu" "$rust/usr/bin/rustc" --sysroot "$rust/usr"
    export RUSTC=$rust/path/rustc
}
