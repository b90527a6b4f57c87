"""Usage: layers.py INCLUDE_DIRECTORY

Checks the layout of docs/architecture.md: no layer includes a later one, and a layer's folder shows only public headers.
"""

import re
import sys
from pathlib import Path

ORDER = ["support", "numeric", "group", "tensor", "crossing", "blocks", "program", "backend", "study", "io"]
# These two are public, and include nothing else of autoboot, so even support/ may use them.
FLOOR = ("numeric/config.hpp", "numeric/error.hpp")
NUMBERS = ("support/", "numeric/")
PMP = ("program/pmp.hpp", "program/polynomial_matrix.hpp", "program/detail/pmp/")
EXACT_TEST = "program/detail/positivity/positivity."
# Folders that may see less than all that comes before them.
ONLY = {
    "blocks/": (*NUMBERS, "blocks/"),
    "backend/": (*NUMBERS, *PMP, "backend/"),
    EXACT_TEST: (*NUMBERS, *PMP, EXACT_TEST),
    **dict.fromkeys(PMP, (*NUMBERS, *PMP, EXACT_TEST)),
    **dict.fromkeys(FLOOR, FLOOR),
}


def may_include(name: str, other: str) -> bool:
    for start, allowed in ONLY.items():
        if name.startswith(start):
            return other.startswith(allowed)
    return other in FLOOR or ORDER.index(other.split("/")[0]) <= ORDER.index(name.split("/")[0])


def is_public(name: str, text: str) -> bool:
    opens_public_namespace = re.search(r"^namespace autoboot(?!::detail)", text, re.MULTILINE)
    return name.endswith(".hpp") and (opens_public_namespace is not None or name == "group/small_group_table.hpp")


def faults_of(name: str, text: str) -> list[str]:
    if name.split("/")[0] not in ORDER:
        return [f"{name} is in no layer"]
    included = re.findall(r"^\s*#include <autoboot/(.*)>", text, re.MULTILINE)
    faults = [f"{name} may not include {other}" for other in included if not may_include(name, other)]
    if "/detail/" not in name and not name.startswith("support/") and not is_public(name, text):
        faults.append(f"{name} is no public header, so it belongs in a folder detail/")
    return faults


def main() -> int:
    root = Path(sys.argv[1]) / "autoboot"
    files = sorted(path for path in root.glob("*/**/*") if path.is_file())
    faults = [fault for path in files for fault in faults_of(path.relative_to(root).as_posix(), path.read_text())]
    print("\n".join(faults) or f"{len(files)} files are in their place")
    return 1 if faults or not files else 0


if __name__ == "__main__":
    sys.exit(main())
