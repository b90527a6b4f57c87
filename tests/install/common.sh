# shellcheck shell=bash
# For the scripts beside this one. SOURCE and BUILD name the checkout and its build tree.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

skip() {
  echo "skipped: $*"
  exit 77
}

need() {
  for program; do command -v "$program" >/dev/null || skip "$program is missing"; done
}

# An instruction set other than the compiler's default, which every processor of the family can run. The processor's
# own would make the code and its warnings depend on where the test runs.
case $(uname -m) in
  x86_64) other_processor=-march=nehalem ;;
  *) other_processor=-march=armv8-a+crc ;;
esac

# A user's project, outside the checkout.
cp -r "$SOURCE/tests/install/consumer" "$work/project"

run_ising() {
  "$1" | tee "$work/output"
  grep -q allowed "$work/output"
}

# Builds the user's project with these CMake options, or only its TARGET, and runs the Ising example.
build_project() {
  cp "$SOURCE/examples/ising.cpp" "$work/project"
  cmake -S "$work/project" -B "$work/build" --no-warn-unused-cli -DOTHER_PROCESSOR="$other_processor" "$@"
  cmake --build "$work/build" --parallel 2 ${TARGET:+--target "$TARGET"}
  run_ising "$work/build/ising"
}
