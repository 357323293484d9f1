"""The script that the package installs behaves as the binary does."""

import importlib.metadata
import signal
import subprocess
import sys

import pytest
import spmtop
from common import PATIENCE, SCRIPT, command, wait_for_a_row


def test_there_is_one_version() -> None:
    assert command("--version").stdout.split() == ["spmtop", spmtop.__version__]
    assert importlib.metadata.version("spmtop") == spmtop.__version__


@pytest.mark.parametrize(
    ("line", "code", "start"),
    [("--help", 0, ""), ("", 2, "Variable-length"), ("bounds --k 8 --p 2", 2, "error: --p")],
)
def test_exit_codes(line: str, code: int, start: str) -> None:
    done = command(line)
    assert done.returncode == code
    assert done.stderr.startswith(start)
    assert ("Usage: spmtop" in done.stdout) == (code == 0)


def test_it_starts_without_numpy_or_pandas() -> None:
    line = [sys.executable, "-X", "importtime", "-m", "spmtop", "--version"]
    imports = subprocess.run(line, capture_output=True, text=True, check=True).stderr
    assert "spmtop._native" in imports
    assert "numpy" not in imports


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_saves_the_run(number: int) -> None:
    line = [SCRIPT, "simulate", "--k=99", "--p=0.1", "--trials=1e12", "--output=run.csv"]
    with subprocess.Popen(line, stderr=subprocess.PIPE, text=True) as run:
        try:
            wait_for_a_row("run.csv", run)
            run.send_signal(number)
            _, errors = run.communicate(timeout=PATIENCE)
        finally:
            run.kill()
    assert run.returncode == 128 + number
    assert errors.endswith("interrupted and saved; the same command resumes the run\n")


@pytest.mark.parametrize(("interrupt", "code"), [(True, -signal.SIGINT), (False, 0)])
def test_ctrl_c_or_a_closed_pipe_ends_a_trace_in_silence(interrupt: bool, code: int) -> None:
    line = [SCRIPT, "trace", "--k=20000", "--p=0.1"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        try:
            assert b"phase" in run.stdout.readline()
            if interrupt:
                run.send_signal(signal.SIGINT)
            else:
                run.stdout.close()
            assert (run.wait(PATIENCE), run.stderr.read()) == (code, b"")
        finally:
            run.kill()
