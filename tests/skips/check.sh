#!/usr/bin/env bash
# Usage: check.sh PROGRAM CATCH_VERSION CTEST
# What CTest makes of the cases beside this file, with skips allowed and forbidden.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
support=$(cd "$(dirname "$0")/../support" && pwd)

for status in 77 256; do
  echo "include([[$support/add_cases.cmake]])
add_cases([[$1]] demo $2 $status)" >"$work/CTestTestfile.cmake"
  "$3" --test-dir "$work" --verbose --max-width 80 >"$work/$status" 2>&1 || true
  cat "$work/$status"
  grep -q 'demo: --passes; .* Passed' "$work/$status"
  grep -q '1 assertion in 1 test case' "$work/$status"
  grep -q 'demo: fails before a skip .*Failed' "$work/$status"
  grep -q 'skipped: is skipped: nothing is installed' "$work/$status"
done
grep -q 'demo: is skipped .*Skipped' "$work/77"
grep -q 'demo: is skipped .*Failed' "$work/256"
