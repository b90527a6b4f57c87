"""Times studies in the installed Python package beside the same in the command, and requires the same answers.

Run it with the Python that has the package, such as build-pip/installed/bin/python after tools/check-pip.
"""

import argparse
import json
import statistics
import sys
from dataclasses import dataclass
from pathlib import Path

from bench import ROOT, Run, measure, require_same, table

# It prints the seconds from reading the file to the result, and the result in the command's form.
DRIVER = """
import json, sys, time
import autoboot as ab
start = time.perf_counter()
problem = ab.read_problem(sys.argv[1], lambda_=11)
options = dict(threads=int(sys.argv[2]))
result = {call}
print(json.dumps(dict(seconds=time.perf_counter() - start, iterations=result.iterations, {key}={answer})))
"""


@dataclass
class Study:
    title: str
    file: str
    words: str
    call: str
    key: str
    answer: str
    repeats: int


STUDIES = {
    "check": Study(
        "One point", "ising", "check --set sigma=0.53", "ab.check(problem, sigma=0.53, **options)",
        "verdict", "result.verdict", 9,
    ),
    "bound": Study(
        "A gap bound, with many short solves", "ising_kink", "bound --gap singlet:0 --tolerance 1e-8",
        "ab.gap_bound(problem, 'singlet', 0, tolerance=1e-8, **options)", "upper", "result.upper", 5,
    ),
    "island": Study(
        "The notebook's island, to a tolerance of 0.4", "ising",
        "island --set sigma=0.518 --set epsilon=1.41 --vary sigma=0.51:0.53 epsilon=1.3:1.5 --tolerance 0.4",
        "ab.island(problem.at(sigma=0.518, epsilon=1.41), ['sigma', 'epsilon'], tolerance=0.4, "
        "window=dict(sigma=(0.51, 0.53), epsilon=(1.3, 1.5)), **options)", "extent", "result.extent", 1,
    ),
}  # fmt: skip


def compare(study: Study, command: Path, threads: int) -> list[str | float]:
    """The two take turns, and each ratio is the median over the turns."""
    file = ROOT / f"examples/problems/{study.file}.toml"
    name, *words = study.words.split()
    driver = DRIVER.format(call=study.call, key=study.key, answer=study.answer)
    turns: list[tuple[Run, Run]] = []
    for _ in range(study.repeats):
        theirs = measure([command, name, file, *words, "--lambda", 11, "--threads", threads, "--json", "--quiet"])
        ours = measure([sys.executable, "-I", "-c", driver, file, threads])
        for key in (study.key, "iterations"):
            require_same(study.title, ours.answer[key], theirs.answer[key])
        turns.append((theirs, ours))
    print(f"{study.title}: {json.dumps(ours.answer[study.key])}", file=sys.stderr)
    return [
        study.title,
        statistics.median(theirs.seconds for theirs, _ in turns),
        f"{statistics.median(ours.answer['seconds'] / theirs.seconds for theirs, ours in turns):.3f}",
        f"{statistics.median(ours.seconds / theirs.seconds for theirs, ours in turns):.3f}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"some of {', '.join(STUDIES)}; by default all")
    parser.add_argument("--command", type=Path, default=ROOT / "build/autoboot")
    parser.add_argument("--threads", type=int, default=1)
    arguments = parser.parse_args()
    for part in set(arguments.parts) - set(STUDIES):
        parser.error(f"there is no part {part}; choose from {', '.join(STUDIES)}")
    table(
        "Python's time over the command's, at Lambda = 11",
        ["Study", "The command, in seconds", "The call", "A whole Python process"],
        [compare(STUDIES[part], arguments.command, arguments.threads) for part in arguments.parts or STUDIES],
    )


if __name__ == "__main__":
    main()
