#!/usr/bin/env bash
# The kernel tests, built for aarch64 and run under qemu-user.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"
need aarch64-linux-gnu-g++ qemu-aarch64 pkg-config
libraries=${AARCH64_ROOT-}/usr/lib/aarch64-linux-gnu
[[ -e $libraries/libmpfr.a ]] || skip "no MPFR for aarch64; run tools/aarch64-root and set AUTOBOOT_AARCH64_ROOT"

# Eigen, Boost, fmt and Catch2 serve as headers, which are the same for every architecture.
read -r eigen < <(pkg-config --cflags-only-I eigen3)
compile=(aarch64-linux-gnu-g++ -std=c++20 -Wall -Wextra -Werror -Wno-restrict -Wno-psabi -DFMT_HEADER_ONLY
  -I"$SOURCE/include" -I"$SOURCE/tests/support" -isystem "${eigen#-I}" -isystem "${AARCH64_ROOT-}/usr/include/aarch64-linux-gnu"
  -idirafter /usr/include)
[[ -e /usr/include/catch2/catch.hpp ]] || skip "Catch2 3 would have to be built for aarch64 too"
cd "$work"
"${compile[@]}" -O0 -c "$SOURCE/tests/support/catch_main.cpp" &
runner=$!
"${compile[@]}" -O1 -c "$SOURCE"/tests/numeric/kernels*.cpp
wait "$runner"
aarch64-linux-gnu-g++ -static ./*.o "$libraries"/lib{mpfr,gmp}.a -o kernels
qemu-aarch64 ./kernels
