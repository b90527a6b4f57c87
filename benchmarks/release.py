"""Times this build beside release 1.0.0, which it builds from the repository's history."""

import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from bench import ROOT, Bench, Run, measure, require_same, table

COMMIT = "e947e15"
HEADER = ["Work", "1.0.0, s", "Now, s", "Times faster", "1.0.0, MB", "Now, MB"]
ISING = ["--set", "sigma=0.5181489", "--set", "epsilon=1.412625"]
PROBLEMS = ROOT / "examples/problems"


def released_command(bench: Bench) -> Path:
    folder = bench.build / "release-1.0.0"
    if not (folder / "build/autoboot").exists():
        folder.mkdir(exist_ok=True)
        source = subprocess.run(["git", "-C", ROOT, "archive", COMMIT], check=True, capture_output=True).stdout
        subprocess.run(["tar", "-x", "-C", folder], input=source, check=True)
        measure(["cmake", "-S", folder, "-B", folder / "build", "-DAUTOBOOT_TESTS=OFF", "-DAUTOBOOT_EXAMPLES=OFF"])
        measure(["cmake", "--build", folder / "build", "--parallel", bench.threads])
    return folder / "build/autoboot"


def run(bench: Bench, command: Path, words: list[Any]) -> Run:
    out = ["--out", Path(tempfile.mkdtemp(dir=bench.scratch)) / "out"] if words[0] == "scan" else []
    return measure([command, *words, *out, "--json", "--quiet", "--threads", bench.threads])


def compare(bench: Bench, name: str, words: list[Any], result: Callable[[dict[str, Any]], Any]) -> list[Any]:
    """A row of a table. Both must give the same result."""
    old, new = (run(bench, command, words) for command in (released_command(bench), bench.build / "autoboot"))
    require_same(name, result(new.answer), result(old.answer))
    return [name, old.seconds, new.seconds, old.seconds / new.seconds, old.megabytes, new.megabytes]


def check(bench: Bench, name: str, words: list[Any], verdict: str) -> list[Any]:
    def expected(answer: dict[str, Any]) -> None:
        require_same(name, answer["verdict"], verdict)

    return compare(bench, f"{name}, {verdict}", ["check", *words], expected)


def ising_checks(bench: Bench, order: int) -> None:
    words = [PROBLEMS / "ising.toml", "--lambda", order]
    rows = [
        check(bench, "Ising", [*words, *ISING], "allowed"),
        check(bench, "Ising", [*words, "--set", "sigma=0.5185", "--set", "epsilon=1.412625"], "excluded"),
    ]
    table(f"Cold checks at Lambda = {order}", HEADER, rows)


def checks(bench: Bench) -> None:
    ising_checks(bench, 27)
    words = [bench.problem("o2", "lambda = 19")]
    rows = [
        check(bench, "O(2)", [*words, "--set", f"phi={phi}"], verdict)
        for phi, verdict in (("0.5191", "allowed"), ("0.5215", "excluded"))
    ]
    table("Cold checks at Lambda = 19", HEADER, rows)


def scan(bench: Bench) -> None:
    words = ["scan", PROBLEMS / "ising.toml", "--lambda", 19, *ISING[2:], "--vary", "sigma=0.51812:0.518215:20"]

    def verdicts(answer: dict[str, Any]) -> list[str]:
        found = [point["verdict"] for point in answer["points"]]
        require_same("the scan's verdicts", set(found), {"allowed", "excluded"})
        return found

    table("A scan across the Ising edge at Lambda = 19", HEADER, [compare(bench, "20 points", words, verdicts)])


def bounds(bench: Bench) -> None:
    def digits(answer: dict[str, Any]) -> list[str]:
        return [f"{float(answer[key]):.6g}" for key in ("value", "lower", "upper") if answer.get(key) is not None][:1]

    ising = [PROBLEMS / "ising.toml", *ISING, "--lambda", 15]
    cases = {
        "Ising, c_T": [*ising, "--central-charge"],
        "Ising, lambda(sigma, sigma, epsilon)": [*ising, "--ope", "sigma", "sigma", "epsilon"],
        "O(2), c_T": [bench.problem("o2", "lambda = 9"), "--central-charge"],
    }
    table("Bounds", HEADER, [compare(bench, name, ["bound", *words], digits) for name, words in cases.items()])


def extremes(bench: Bench) -> None:
    problem = PROBLEMS / "ising.toml"
    cold = min(run(bench, released_command(bench), ["check", problem]).seconds for _ in range(3))
    found = run(bench, bench.build / "autoboot", ["navigate", problem, "--vary", "sigma", "epsilon", "--extremes"])
    answer = found.answer
    row = [found.seconds, found.seconds / cold, len(answer["points"]), *answer["extent"].values()]
    header = ["Seconds", "In cold checks of 1.0.0", "Points", *answer["extent"]]
    table("The extremes of the Ising island", header, [row])
