"""Usage: include_order.py INCLUDE_DIRECTORY

Follows the header-only includes from each header, as the preprocessor would. It fails if a file needs a header that is
still reading its own includes, and so has declared nothing yet.
"""

import re
import sys
from pathlib import Path


def read_includes(root: Path) -> dict[str, list[str]]:
    return {
        str(path.relative_to(root)): re.findall(r"^#include <(autoboot/.*\.[hi]pp)>", path.read_text(), re.MULTILINE)
        for path in sorted(root.rglob("*.[hi]pp"))
    }


def main() -> int:
    includes = read_includes(Path(sys.argv[1]))
    faults = []

    def visit(chain: list[str], seen: set[str], declared: set[str]) -> None:
        for name in includes[chain[-1]]:
            # A header includes its definitions last.
            if name.endswith(".ipp"):
                declared.add(chain[-1])
            if name not in seen:
                seen.add(name)
                visit([*chain, name], seen, declared)
            elif name.endswith(".hpp") and name not in declared:
                faults.append(" -> ".join([*chain, name]))
        declared.add(chain[-1])

    for header in includes:
        if header.endswith(".hpp"):
            visit([header], {header}, set())
    print("\n".join(faults))
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
