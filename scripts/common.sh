# shellcheck shell=bash
# Shared by the scripts: strict mode, the project's root as working directory, and prerequisites.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
target=$(realpath -m "${CARGO_TARGET_DIR:-target}")
library_dir=$target/release

# Installs the Debian packages that are missing, or says what to install.
need_packages() {
    local package missing=() sudo=()
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian. Make sure that you have the equivalents of: $*" >&2
        return
    fi
    for package; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "Installing the missing Debian packages: ${missing[*]}"
    if ((EUID != 0)); then
        sudo=(sudo)
        [[ -t 0 ]] || sudo+=(--non-interactive)
    fi
    # One unreachable source makes the update fail, and the packages may still be there.
    "${sudo[@]}" apt-get update -qq || true
    if ! "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"; then
        echo "Could not install them. As root, run: apt-get install ${missing[*]}" >&2
        exit 1
    fi
}

# What the bundled GMP needs to build, and what a C client needs.
# shellcheck disable=SC2120  # More packages are optional.
need_build_tools() {
    if ! command -v cargo >/dev/null; then
        echo "cargo is not on the PATH. Install Rust 1.88 or later." >&2
        exit 1
    fi
    need_packages diffutils file m4 make libc6-dev libmpc-dev "$@"
}

build_library() {
    echo "Building the library. The first build compiles GMP and MPFR, and takes a few minutes."
    cargo build --release --locked
}

# Puts Python tools on the PATH, in an environment of the project's own.
need_python_tools() {
    local environment=$target/python
    if [[ ! -x $environment/bin/pip ]]; then
        need_packages python3 python3-venv
        python3 -m venv "$environment"
    fi
    "$environment/bin/pip" install --quiet --disable-pip-version-check "$@"
    PATH=$environment/bin:$PATH
}

# compile_c OUTPUT SOURCE [FLAGS...] builds a client of the library in the tree.
compile_c() {
    mkdir -p "$(dirname "$1")"
    "${CC:-cc}" -std=c99 -pedantic -Wall -Wextra -Werror -O1 -g -Iinclude -o "$@" \
        -L"$library_dir" -Wl,-rpath,"$library_dir" -lcertheta -lmpc -lmpfr -lgmp -lm -pthread
}

# Prints the names of the functions in the header, sorted.
header_functions() {
    grep -E '^[a-z].*certheta_\w+\(' include/certheta.h | grep -oP 'certheta_\w+(?=\()' | sort
}

# Moves to a new folder outside the checkout, which goes when the script ends. $root is then the checkout.
enter_scratch_folder() {
    # shellcheck disable=SC2034
    root=$PWD
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
    cd "$scratch"
}

# Runs a command, and shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || {
        echo "$output" >&2
        return 1
    }
}
