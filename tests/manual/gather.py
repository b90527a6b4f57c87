"""Usage: gather.py OUTPUT PAGE...

Writes the C++ snippets of these pages as one program, which runs the snippet that its argument names.
"""

import re
import sys
from pathlib import Path

from pages import Mistake, snippets

INCLUDE = re.compile(r"^#include [<\"][^>\"]*[>\"]", re.MULTILINE)

# What a fragment may use: the tutorial's problem, at an allowed point and with a lambda that is quick.
CONTEXT = """using namespace autoboot;
void main() {
  using G = Z<2>;
  Operator<G::vector> sigma{"sigma"};
  Operator<G::singlet> epsilon{"epsilon"};
  Problem problem{crossing_equations(sigma, epsilon), {.dimension = 3, .lambda = 5}};
  problem.set(sigma, 0.5181).set(epsilon, 1.4127).gap<G::singlet>(0, 3).gap<G::vector>(0, 3);
"""


def program(pages: list[Path]) -> str:
    found = [s for page in pages for s in snippets(page) if s.language == "cpp" and not s.elsewhere]
    includes = {"#include <autoboot/autoboot.hpp>", *(line for s in found for line in INCLUDE.findall(s.text))}
    parts = sorted(includes)
    for number, snippet in enumerate(found):
        code = f'#line {snippet.line} "{snippet.page}"\n{INCLUDE.sub("", snippet.text)}'
        code = code.replace("int main()", "void main()") if "int main()" in code else f"{CONTEXT}{{\n{code}}}}}"
        parts.append(f"namespace snippet_{number} {{\n{code}\n}}")
    parts.append("int main(int, char** words) {\n  const std::string_view name = words[1];")
    parts += [f'  if (name == "{s.name}") return snippet_{number}::main(), 0;' for number, s in enumerate(found)]
    parts.append('  fmt::print("the page has changed; build the tests again\\n");\n  return 1;\n}\n')
    return "\n".join(parts)


if __name__ == "__main__":
    try:
        Path(sys.argv[1]).write_text(program([Path(page) for page in sys.argv[2:]]))
    except Mistake as mistake:
        sys.exit(str(mistake))
