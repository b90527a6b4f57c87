"""Usage: reference.py DOXYGEN SOURCE_DIR

Fails if Doxygen cannot read a comment of the public headers, or if a public name has none.
"""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

# The check must report exactly the names that start with `bare`.
SAMPLE = """
/// A namespace.
namespace autoboot {
struct bare_struct {
  int bare_member;
  /// A member.
  int member;
 private:
  int secret;
};
/// An enum.
enum class Kind { bare_value };
template <class T>
concept bare_concept = true;
using bare_alias = int;
inline constexpr int bare_constant = 1;
void bare_function();
namespace detail { void hidden(); }
}
"""


def is_described(name: Element) -> bool:
    parts = [name.find(part) for part in ("briefdescription", "detaileddescription", "description")]
    return any(part is not None and "".join(part.itertext()).strip() for part in parts)


def needs_comment(name: Element) -> bool:
    # What the compiler writes or forbids, such as a copy constructor, says all by its signature.
    special = name.findtext("argsstring", "").replace(" ", "").endswith(("=default", "=delete"))
    return name.get("prot", "public") != "private" and name.get("kind") not in ("file", "dir", "page") and not special


def bare_names(compound: Element) -> Iterator[tuple[str, str]]:
    """The names in a class, namespace or file that lack a comment, each with its place."""
    if compound.get("prot") == "private":
        return
    # One comment may describe a group of members, such as the operators of arithmetic.
    sections = [section for section in compound.iter("sectiondef") if not is_described(section)]
    for holder in [compound, *(member for section in sections for member in section.iter("memberdef"))]:
        location = holder.find("location")
        if location is None or not needs_comment(holder):
            continue
        for name in [holder, *holder.findall("enumvalue")]:
            if not is_described(name):
                place = f"{location.get('file')}:{location.get('line')}"
                yield name.findtext("compoundname", "") + name.findtext("name", ""), place


def check(doxygen: str, source: Path, settings: str = "") -> tuple[str, set[tuple[str, str]]]:
    """Doxygen's complaints, and the public names that lack a comment."""
    with tempfile.TemporaryDirectory() as out:
        config = f'@INCLUDE = cmake/Doxyfile\nOUTPUT_DIRECTORY = "{out}"\nGENERATE_HTML = NO\nGENERATE_XML = YES\n'
        config += "WARN_AS_ERROR = FAIL_ON_WARNINGS\n"
        run = subprocess.run([doxygen, "-"], input=config + settings, cwd=source, text=True, capture_output=True)
        compounds = [c for file in Path(out).glob("xml/*.xml") for c in ElementTree.parse(file).iter("compounddef")]
    complaints = (run.stderr or "Doxygen failed") if run.returncode != 0 else ""
    return complaints or ("" if compounds else "Doxygen found no header"), {n for c in compounds for n in bare_names(c)}


def main(doxygen: str, source: Path) -> int:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "sample.hpp").write_text(SAMPLE)
        _, found = check(doxygen, source, f'INPUT = "{folder}"\nUSE_MDFILE_AS_MAINPAGE =\n')
    names = sorted(name.removeprefix("autoboot::") for name, _ in found)
    if names != sorted(word.strip("();") for word in SAMPLE.split() if word.startswith("bare")):
        print(f"The check itself is broken: in its sample it reports {names}")
        return 1

    complaints, found = check(doxygen, source)
    print(complaints, end="")
    for name, place in sorted(found, key=lambda item: item[1]):
        print(f"{place}: the public name {name} has no /// comment")
    return 1 if complaints or found else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], Path(sys.argv[2])))
