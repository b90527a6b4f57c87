import json
import os
import subprocess
from pathlib import Path

import pytest

import autoboot as ab

ROOT = Path(__file__).resolve().parents[2]
PROBLEMS = ROOT / "examples/problems"


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command():
    """Runs the autoboot command, with a problem or the name of an example in place of its file, and gives its JSON."""
    program = os.environ.get("AUTOBOOT_COMMAND") or pytest.skip("AUTOBOOT_COMMAND does not name the command")

    def run(name, first, *words, status=0):
        if isinstance(first, ab.Problem):
            Path("problem.toml").write_text(ab.format_problem(first))
            first = "problem.toml"
        done = subprocess.run([program, name, first, *words, "--json", "--quiet"], capture_output=True, text=True)
        assert done.returncode == status, done.stderr
        return json.loads(done.stdout) if done.stdout else done.stderr

    return run


@pytest.fixture
def ising():
    return ab.read_problem(PROBLEMS / "ising.toml", lambda_=5)


@pytest.fixture
def scalar():
    """One Z2-odd scalar, whose solves take some milliseconds."""
    return ab.read_problem(PROBLEMS / "ising_kink.toml", lambda_=5)


@pytest.fixture
def pinned(scalar):
    """The same with one relevant even scalar, which is allowed in a strip."""
    return scalar.at(lambda_=7).isolated("singlet", 0, 1.3, "epsilon").gap("singlet", 0, 3)
