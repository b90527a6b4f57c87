import json
import subprocess
import sys

import pytest
from conftest import ROOT

NOTEBOOK = ROOT / "examples/ising.ipynb"


def test_it_is_stored_without_outputs():
    cells = json.loads(NOTEBOOK.read_text())["cells"]
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in cells)


def test_it_runs_at_a_small_lambda(tmp_path):
    for module in ("nbclient", "ipykernel", "matplotlib", "pandas", "tqdm"):
        pytest.importorskip(module)
    words = [ROOT / "tools/run-notebook", tmp_path, "LAMBDA = 3", "TOLERANCE = 0.5"]
    subprocess.run([sys.executable, *words], check=True)
    cells = json.loads((tmp_path / "ising.ipynb").read_text())["cells"]
    shown = {cell["id"]: output["data"] for cell in cells for output in cell.get("outputs", []) if "data" in output}
    assert "".join(shown["equations"]["text/latex"]).count("0 =") == 5
    assert "allowed" in "".join(shown["check"]["text/plain"])
    assert "image/svg+xml" in shown["island"]
    assert "nu" in "".join(shown["exponents"]["text/plain"])
    pictures = {file.name for file in tmp_path.glob("notebook-*")}
    assert pictures == {file.name for file in (ROOT / "docs/images").glob("notebook-*")} != set()
