"""Interrupts, threads, warnings and the progress bar."""

import os
import signal
import subprocess
import sys
import threading
import warnings
from pathlib import Path

import pytest
import spmtop
from common import PATIENCE, wait_for_a_row

DOUBTFUL = {"k": 8, "p": 0.1, "actual_p": 0.5, "epsilon": 1e-300, "trials": 10}


def test_ctrl_c_saves_and_raises() -> None:
    program = "import spmtop; spmtop.simulate(k=99, p=0.1, trials=1e12, output='run.csv')"
    with subprocess.Popen(
        [sys.executable, "-c", program], stderr=subprocess.PIPE, text=True
    ) as run:
        try:
            wait_for_a_row("run.csv", run)
            before = spmtop.merge("run.csv").trials[0]
            run.send_signal(signal.SIGINT)
            _, errors = run.communicate(timeout=PATIENCE)
        finally:
            run.kill()
    assert errors.splitlines()[-1] == "KeyboardInterrupt"
    assert spmtop.merge("run.csv").trials[0] > before


def test_python_runs_while_a_simulation_does() -> None:
    keywords = {"k": 99, "p": 0.1, "max_time": 1.0, "output": "run.csv"}
    run = threading.Thread(target=spmtop.simulate, kwargs=keywords)
    run.start()
    sizes = set()
    while run.is_alive():
        sizes.add(Path("run.csv").read_text().count("\n") if Path("run.csv").exists() else None)
        run.join(0.01)
    # The file is there but has no row only during the call.
    assert sizes & {0, 1}


# The process lingers for half a second after the interpreter has gone. Without pandas the
# interpreter goes quickly, between two looks of the task.
OUTLIVED = """
import ctypes, os, threading, time, warnings
from spmtop import _native, _reporter

def show_slowly(*warning, sleep=time.sleep):
    open("warned", "w").close()
    for _ in range(200):
        sleep(0.001)

warnings.showwarning = show_slowly
libc = ctypes.CDLL(None)
libc.__cxa_atexit(libc.usleep, ctypes.c_void_p(500_000), None)
arguments = {keywords}, _reporter.Reporter()
threading.Thread(target=_native.simulate, args=arguments, daemon=True).start()
while not os.path.exists({sign!r}):
    time.sleep(0.001)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it calls the C library of Linux")
@pytest.mark.parametrize(
    ("keywords", "sign"),
    [
        ({"k": 99, "p": 0.1, "trials": 1e12, "threads": 1, "output": "run.csv"}, "run.csv"),
        (DOUBTFUL, "warned"),
    ],
)
def test_python_may_exit_while_a_daemon_thread_runs_or_reports(
    keywords: dict[str, object], sign: str
) -> None:
    line = [sys.executable, "-c", OUTLIVED.format(keywords=keywords, sign=sign)]
    done = subprocess.run(line, capture_output=True, text=True, timeout=PATIENCE, check=False)
    assert (done.returncode, done.stderr) == (0, "")


def test_a_handler_of_the_exit_still_gets_its_warnings() -> None:
    program = f"import atexit, spmtop; atexit.register(lambda: run(**{DOUBTFUL})); "
    line = [sys.executable, "-c", program + "run = spmtop.simulate"]
    done = subprocess.run(line, capture_output=True, text=True, timeout=PATIENCE, check=True)
    assert "ResultWarning" in done.stderr


def test_a_warning_points_at_the_call() -> None:
    with pytest.warns(spmtop.ResultWarning) as caught:
        spmtop.simulate(**DOUBTFUL)
    assert any("max_length sets another" in str(warning.message) for warning in caught)
    assert {warning.filename for warning in caught} == {__file__}


def test_a_warning_that_is_an_error_loses_no_row() -> None:
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(spmtop.ResultWarning):
            spmtop.simulate(**{**DOUBTFUL, "k": [8, 9]}, output="run.csv")
        warnings.simplefilter("ignore")
        assert spmtop.merge("run.csv").k.tolist() == [8, 9]


@pytest.mark.parametrize(
    ("terminal", "quiet", "shown"),
    [(True, False, True), (True, True, False), (False, False, False)],
)
def test_only_a_terminal_gets_the_bar(
    terminal: bool, quiet: bool, shown: bool, monkeypatch: pytest.MonkeyPatch
) -> None:
    termios = pytest.importorskip("termios")
    reader, writer = os.openpty() if terminal else os.pipe()
    if terminal:
        import fcntl
        import struct

        fcntl.ioctl(writer, termios.TIOCSWINSZ, struct.pack("4H", 24, 100, 0, 0))
    with os.fdopen(writer, "w") as stderr, monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", stderr)
        patch.setattr("spmtop._reporter._DELAY_SECONDS", 0)
        spmtop.simulate(k=99, p=0.1, max_time=0.6, quiet=quiet)
        print("end", file=stderr, flush=True)
        text = b""
        while b"end" not in text:
            text += os.read(reader, 1 << 16)
    os.close(reader)
    assert (b"k=99 p=0.1" in text and b"frames/s" in text) if shown else text.strip() == b"end"
