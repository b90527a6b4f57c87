#!/usr/bin/env bash
# The .deb from CPack, unpacked beside the system so that the test needs no root and leaves nothing.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"
need dpkg-deb dpkg-shlibdeps dpkg-checkbuilddeps file

cpack --config "$BUILD/CPackConfig.cmake" -B "$work/package" -D CPACK_DEBIAN_COMPRESSION_TYPE=gzip
deb=$(echo "$work"/package/autoboot_*.deb)
depends=$(dpkg-deb --field "$deb" Depends)
grep libmpfr-dev <<<"$depends"
# Every dependency is a package that this system, which built it, has.
dpkg-checkbuilddeps -I -d "$depends" <(printf 'Source: autoboot\n')
dpkg-deb --extract "$deb" "$work/root"
"$work/root/usr/bin/autoboot" --version
"$work/root/usr/libexec/autoboot/pmp2sdp" --version | grep "standing in for the pmp2sdp"

TARGET=ising build_project -DCMAKE_PREFIX_PATH="$work/root/usr"
grep "^autoboot_DIR:PATH=$work/root" "$work/build/CMakeCache.txt"
