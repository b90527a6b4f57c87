#!/usr/bin/env bash
# Usage: install_packages.sh TOOLS_DIRECTORY
# What tools/install-packages asks of Homebrew, with stand-ins for uname and brew.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
printf '#!/bin/sh\necho Darwin\n' >"$work/uname"
cat >"$work/brew" <<'END'
#!/bin/sh
if [ "$1" = list ]; then grep -qx "$3" "$0.installed"; else echo "$*" && shift && printf '%s\n' "$@" >>"$0.installed"; fi
END
chmod +x "$work/uname" "$work/brew"
printf '%s\n' cmake gmp >"$work/brew.installed"
export PATH=$work:$PATH

asked=$("$1/install-packages" "$1/packages.txt")
test "$asked" = "install boost cli11 eigen fmt libomp libzip mpfr nlohmann-json pugixml tomlplusplus"
asked=$("$1/install-packages" "$1/packages.txt")
test -z "$asked"
