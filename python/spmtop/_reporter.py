"""Shows what a running task reports: its progress, its warnings and its notes."""

import atexit
import sys
import time
import warnings
from types import FrameType
from typing import Any

from spmtop import _native
from spmtop._errors import ResultWarning

# A run that is over by then shows no bar.
_DELAY_SECONDS = 0.5
_BAR_FORMAT = "{l_bar}{bar}| {remaining} left{postfix}"

atexit.register(_native.before_exit)


class Reporter:
    """The extension module calls these methods. What they raise ends the task, which saves."""

    def __init__(self) -> None:
        self.attrs: dict[str, Any] = {"notes": []}
        self._wants_bar = False
        self._bar: Any = None
        self._start = time.monotonic()

    def show_progress(self) -> None:
        self._wants_bar = _in_notebook() or _in_terminal()

    def progress(self, label: str, fraction: float, resumed: float, frames: int) -> None:
        """`fraction` of the task is done, and earlier runs did `resumed` of the task."""
        seconds = time.monotonic() - self._start
        if not self._wants_bar or seconds < _DELAY_SECONDS:
            return
        if self._bar is None:
            self._bar = _new_bar(label)
            self._bar.start_t -= seconds
        # The time left follows from the work since `initial`.
        self._bar.n, self._bar.initial = fraction, resumed
        self._bar.set_description_str(label, refresh=False)
        self._bar.set_postfix_str(f"{self._bar.format_sizeof(frames / seconds)} frames/s")

    def warning(self, message: str) -> None:
        if self._bar is not None:
            self._bar.clear()
        warnings.warn(message, ResultWarning, stacklevel=_level_of_caller())

    def note(self, message: str) -> None:
        self.attrs["notes"].append(message)

    def decoded(self, *ending: object) -> None:
        names = "right", "at_limit", "error_probability", "sent", "decoded", "check_holds"
        self.attrs.update(zip(names, ending, strict=True))

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


def _new_bar(label: str) -> object:
    with warnings.catch_warnings():
        # Without ipywidgets a notebook gets the bar as text, which needs no warning.
        warnings.filterwarnings("ignore", "IProgress not found")
        from tqdm.auto import tqdm
    return tqdm(desc=label, total=1.0, smoothing=0, leave=False, bar_format=_BAR_FORMAT)


def _in_terminal() -> bool:
    return hasattr(sys.stderr, "isatty") and not sys.stderr.closed and sys.stderr.isatty()


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def _level_of_caller() -> int:
    """The `stacklevel` of the first frame outside this package, for the function that asks."""
    level = 1
    frame: FrameType | None = sys._getframe(1)
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    return level
