#!/usr/bin/env python3
"""Times autoboot beside SDPB 1 (Debian's package sdpb) on the same programs and threads, and prints Markdown tables."""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PAPER_TRUNCATION = 'lambda = 11\nspins = "0..21"'
SDPB_VERDICTS = {"found dual feasible solution": "excluded", "primal feasible jump detected": "allowed"}


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str

    @property
    def answer(self) -> dict[str, Any]:
        answer: dict[str, Any] = json.loads(self.output)
        return answer


@dataclass
class SdpbRun:
    verdict: str
    seconds: float
    iterations: int
    megabytes: float


def measure(command: list[Any], environment: dict[str, str] | None = None) -> Run:
    """Wall time and peak memory of a whole process."""
    start = time.perf_counter()
    with subprocess.Popen(
        [str(word) for word in command], stdout=subprocess.PIPE, text=True, env=os.environ | (environment or {})
    ) as child:
        output = child.stdout.read() if child.stdout else ""
        _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        sys.exit(f"failed: {command}\n{output[-2000:]}")
    return Run(time.perf_counter() - start, usage.ru_maxrss / 1024, output)


def table(title: str, header: list[str], rows: list[list[Any]]) -> None:
    print(f"\n### {title}\n")
    for row in [header, ["---"] * len(header), *rows]:
        cells = (f"{cell:.3g}" if isinstance(cell, float) and cell < 999 else cell for cell in row)
        print("| " + " | ".join(f"{cell:.0f}" if isinstance(cell, float) else str(cell) for cell in cells) + " |")
    sys.stdout.flush()


def require_same(what: str, ours: Any, theirs: Any) -> None:
    if ours != theirs:
        sys.exit(f"{what}: the answers differ: {ours} and {theirs}")


@dataclass
class Bench:
    build: Path
    threads: int
    scratch: Path
    sdpb_seconds: int
    sdpb_runs: dict[Path, SdpbRun] = field(default_factory=dict)

    def problem(self, name: str, truncation: str = PAPER_TRUNCATION) -> Path:
        """An example problem with another truncation."""
        text = (ROOT / f"examples/problems/{name}.toml").read_text().partition("[truncation]")[0]
        path = self.scratch / (re.sub(r"\W+", "-", f"{name} {truncation}") + ".toml")
        path.write_text(f"{text}[truncation]\n{truncation}\n")
        return path

    def check(self, problem: Path, *options: Any, kernel: str = "", repeats: int = 3, threads: int = 0) -> Run:
        """The fastest of several runs."""
        command = [self.build / "autoboot", "check", problem, "--json", "--quiet", "--threads", threads or self.threads]
        runs = [measure([*command, *options], {"AUTOBOOT_KERNEL": kernel}) for _ in range(repeats)]
        return min(runs, key=lambda run: run.seconds)

    def sdpb(self, problem: Path) -> SdpbRun:
        """Its time is the solver's own, without reading the file."""
        if problem not in self.sdpb_runs:
            xml = self.scratch / f"{problem.stem}.xml"
            measure([self.build / "autoboot", "export", problem, "--to", "sdpb-xml", "-o", xml, "--quiet"])
            settings = ["--precision=448", "--findDualFeasible", "--detectPrimalFeasibleJump", "--noFinalCheckpoint"]
            limits = [f"--maxThreads={self.threads}", f"--maxRuntime={self.sdpb_seconds}"]
            run = measure(["sdpb", "-s", xml, *limits, *settings])
            out = dict(re.findall(r'^(\w+)\s*= "?([^";]*)', xml.with_suffix(".out").read_text(), re.MULTILINE))
            iterations = len(re.findall(r"^\s*\d+\s+\d\d:\d\d:\d\d ", run.output, re.MULTILINE))
            reason: str = out["terminateReason"]
            verdict = SDPB_VERDICTS.get(reason, reason)
            self.sdpb_runs[problem] = SdpbRun(verdict, float(out["runtime"]), iterations, run.megabytes)
        return self.sdpb_runs[problem]


def kernels(bench: Bench) -> None:
    print("\n### One multiply-add in a matrix product, on one thread\n")
    print(measure([bench.build / "benchmark_kernels"]).output, end="")


def whole_check(bench: Bench, name: str, problem: Path) -> None:
    theirs, ours = bench.sdpb(problem), bench.check(problem)
    answer = ours.answer
    stopped = theirs.verdict == "maxRuntime exceeded"
    if not stopped:
        require_same(name, answer["verdict"], theirs.verdict)
    table(
        f"{name} at Lambda = 11: {answer['verdict']}" + ("; sdpb was stopped before its verdict" if stopped else ""),
        ["", "Seconds", "Iterations", "Bits", "Peak MB"],
        [
            ["sdpb, the solve alone", theirs.seconds, theirs.iterations, 448, theirs.megabytes],
            [
                "autoboot check, the whole process",
                ours.seconds,
                answer["iterations"],
                answer["precision"],
                ours.megabytes,
            ],
            [
                "Ratio",
                theirs.seconds / ours.seconds,
                theirs.iterations / answer["iterations"],
                "",
                theirs.megabytes / ours.megabytes,
            ],
        ],
    )
    shares = (f"{phase} {seconds / ours.seconds:.0%}" for phase, seconds in answer["seconds"].items())
    print("\nShares of the process: " + ", ".join(shares) + ".")


def per_iteration(bench: Bench) -> None:
    theirs = bench.sdpb(bench.problem("ising"))
    peer = theirs.seconds / theirs.iterations
    rows: list[list[Any]] = [["sdpb", 1000 * peer, 1.0, theirs.megabytes]]
    for kernel in re.findall(r"(\w+), ns \(", measure([bench.build / "benchmark_kernels"]).output):
        run = bench.check(bench.problem("ising"), "--precision", 448, kernel=kernel)
        require_same(kernel, run.answer["verdict"], theirs.verdict)
        each = run.answer["seconds"]["solver"] / run.answer["iterations"]
        rows.append([kernel, 1000 * each, peer / each, run.megabytes])
    table("One iteration of mixed Ising at Lambda = 11 and 448 bits", ["", "ms", "Times faster", "Peak MB"], rows)


def growth(bench: Bench) -> None:
    rows = []
    for order in (11, 15, 19, 25):
        run = bench.check(
            bench.problem("ising", f"lambda = {order}"),
            "--set",
            "sigma=0.5181489",
            "--set",
            "epsilon=1.412625",
            repeats=1,
        )
        require_same(f"the Ising point at Lambda = {order}", run.answer["verdict"], "allowed")
        rows.append([order, run.seconds, run.answer["iterations"], run.answer["precision"], run.megabytes])
    table("The Ising point, with default spins", ["Lambda", "Seconds", "Iterations", "Bits", "Peak MB"], rows)


def threads(bench: Bench) -> None:
    one, many = (bench.check(bench.problem("ising", "lambda = 19"), repeats=2, threads=n) for n in (1, bench.threads))
    require_same("threads", one.answer["verdict"], many.answer["verdict"])
    rows = [[1, one.seconds, 1.0], [bench.threads, many.seconds, one.seconds / many.seconds]]
    table("Threads, for mixed Ising at Lambda = 19", ["Threads", "Seconds", "Times faster"], rows)


def hot_starts(bench: Bench) -> None:
    rows, verdicts = [], []
    for name, options in (("cold", ["--cold"]), ("hot", [])):
        grid = ["--vary", "sigma=0.5183:0.51868:20", "--out", bench.scratch / name, "--threads", bench.threads]
        run = measure([bench.build / "autoboot", "scan", bench.problem("ising"), *grid, "--json", "--quiet", *options])
        points = run.answer["points"]
        verdicts.append([point["verdict"] for point in points])
        rows.append([name, sum(point["iterations"] for point in points), run.seconds, verdicts[-1].count("allowed")])
    require_same("hot and cold starts", *verdicts)
    require_same("the scan's verdicts", set(verdicts[0]), {"allowed", "excluded"})
    rows.append(["Ratio", rows[0][1] / rows[1][1], rows[0][2] / rows[1][2], ""])
    table(
        "A scan of 20 points across the edge of the Ising island", ["Start", "Iterations", "Seconds", "Allowed"], rows
    )


def paper(bench: Bench) -> None:
    problem = bench.problem("o2", 'lambda = 25\nspins = "0..26, 49, 50"')
    rows = []
    for phi, verdict in (("0.5191", "allowed"), ("0.5215", "excluded")):
        run = bench.check(problem, "--set", f"phi={phi}", repeats=1)
        require_same(f"phi = {phi}", run.answer["verdict"], verdict)
        rows.append([phi, verdict, run.seconds, run.answer["iterations"], run.answer["precision"], run.megabytes])
    table("The O(2) system at Lambda = 25", ["Delta_phi", "Verdict", "Seconds", "Iterations", "Bits", "Peak MB"], rows)


def compiling(bench: Bench) -> None:
    compiler = [os.environ.get("CXX", "g++"), "-std=c++20", "-O2", "-fopenmp", "-isystem", "/usr/include/eigen3"]
    source = ["-I", ROOT / "include", ROOT / "examples/ising.cpp", "-o", bench.scratch / "ising"]
    precompiled = ["-DAUTOBOOT_PRECOMPILED", bench.build / "libautoboot_precompiled.a", "-ltomlplusplus", "-lpugixml"]
    rows = [
        [name, measure([*compiler, *source, *extra, "-lmpfr", "-lgmp", "-lfmt"]).seconds]
        for name, extra in (("header-only", []), ("precompiled", precompiled))
    ]
    table("Compiling and linking examples/ising.cpp with -O2", ["", "Seconds"], rows)


PARTS: dict[str, Callable[[Bench], None]] = {
    "kernels": kernels,
    "ising": lambda bench: whole_check(bench, "Mixed Ising", bench.problem("ising")),
    "iteration": per_iteration,
    "o2": lambda bench: whole_check(bench, "The O(2) system", bench.problem("o2")),
    "growth": growth,
    "threads": threads,
    "hot": hot_starts,
    "compiling": compiling,
    "paper": paper,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"some of {', '.join(PARTS)}; by default all")
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="a release build with the benchmarks")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--sdpb-seconds", type=int, default=86400, help="stop each run of sdpb after this long")
    arguments = parser.parse_args()
    for part in set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part {part}; choose from {', '.join(PARTS)}")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.build, arguments.threads, Path(scratch), arguments.sdpb_seconds)
        for part in arguments.parts or PARTS:
            PARTS[part](bench)


if __name__ == "__main__":
    main()
