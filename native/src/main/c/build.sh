#!/bin/sh
# Compiles the DPDK shim into the file $1, or removes that file where DPDK cannot be compiled against.
set -eu

library=$1
sources=$(dirname "$0")
compiler=${CC:-cc}

if ! command -v "$compiler" >/dev/null || ! pkg-config --exists libdpdk 2>/dev/null; then
    rm -f "$library"
    exit 0
fi

mkdir -p "$(dirname "$library")"
# As system headers, DPDK's own are exempt from the warnings.
cflags=$(pkg-config --cflags libdpdk | sed -E 's/(^| )-I/\1-isystem /g')
libs=$(pkg-config --libs libdpdk)
# shellcheck disable=SC2086 # Each holds several words.
"$compiler" -O3 -Wall -Wextra -Werror -shared -fPIC -fno-plt -D_GNU_SOURCE $cflags \
    -o "$library" "$sources"/*.c $libs
