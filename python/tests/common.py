"""The command that the package installs, and other helpers."""

import csv
import subprocess
import sysconfig
import time
from pathlib import Path

import pandas as pd

SCRIPT = str(Path(sysconfig.get_path("scripts"), "spmtop"))
ROOT = Path(__file__).parents[2]
TOUR = ROOT / "docs/tour.ipynb"
# The kind of output that a notebook's progress bar is.
BAR = "application/vnd.jupyter.widget-view+json"
# Only a hang takes this many seconds.
PATIENCE = 120


def command(line: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        [SCRIPT, *line.split()], capture_output=True, text=True, timeout=PATIENCE, check=False
    )


def assert_rows_of(line: str, table: pd.DataFrame) -> None:
    """`table` has the columns of this command line, and to the last bit its cells."""
    done = command(f"{line} --format csv")
    assert done.returncode == 0, done.stderr
    header, *rows = csv.reader(done.stdout.splitlines())
    assert (list(table.columns), len(table)) == (header, len(rows))
    for name, printed in zip(header, zip(*rows, strict=True), strict=True):
        if name != "seconds":
            for text, value in zip(printed, table[name].tolist(), strict=True):
                assert type(value)(text) == value if text else pd.isna(value), (name, text, value)


def wait_for_a_row(path: str, process: subprocess.Popen[str]) -> None:
    """Returns once the run has saved, and so is under way."""
    end = time.monotonic() + PATIENCE
    while not (Path(path).exists() and Path(path).read_text().count("\n") > 1):
        assert process.poll() is None
        assert time.monotonic() < end
        time.sleep(0.05)
