"""Usage: run.py PYTEST_ARGUMENT...

Runs pytest for CTest. If nothing failed but something was skipped, it says why and ends with status 77.
"""

import os
import sys

SKIPPED = 77


class Skips:
    def __init__(self):
        self.reasons = []

    def pytest_runtest_logreport(self, report):
        if report.skipped:
            self.reasons.append(f"{report.nodeid}: {report.longrepr[2]}")

    pytest_collectreport = pytest_runtest_logreport


if __name__ == "__main__":
    os.environ.update(OMP_NUM_THREADS="1", MPLBACKEND="Agg", PYTHONDONTWRITEBYTECODE="1")
    os.environ.update(PYTEST_DISABLE_PLUGIN_AUTOLOAD="1")
    try:
        import pytest
    except ImportError:
        print(f"skipped: {sys.argv[1]}: pytest is missing")
        sys.exit(SKIPPED)
    skips = Skips()
    status = pytest.main(["-q", "-p", "no:cacheprovider", *sys.argv[1:]], plugins=[skips])
    for reason in skips.reasons:
        print(f"\nskipped: {reason}")
    is_clean = status in (pytest.ExitCode.OK, pytest.ExitCode.NO_TESTS_COLLECTED)
    sys.exit(SKIPPED if skips.reasons and is_clean else status)
