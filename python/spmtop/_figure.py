"""The figure of `spmtop plot`."""

import contextlib
import numbers
import os
import pathlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from spmtop import _native
from spmtop._errors import ContentError
from spmtop._reporter import Reporter
from spmtop._types import Path

# Rounding to some decimals leaves 0 for a small probability, which a figure cannot show.
_PROBABILITIES = {"p", "actual_p", "erasure", "epsilon", "threshold", "fer", "fer_se"} | {
    f"counted_fer{end}" for end in ("", "_low", "_high")
}


@dataclass(frozen=True)
class Figure:
    """What `plot` drew. A notebook shows it inline, and `svg` is its text.

    >>> import spmtop
    >>> figure = spmtop.plot(spmtop.bounds(k=range(1, 50), p=0.1))
    >>> figure.svg.startswith("<svg")
    True
    """

    svg: str = field(repr=False)

    def save(self, path: Path) -> None:
        """Write the figure to a file whose name ends in `.svg`, `.pdf` or `.png`.

        PDF and PNG raise an `OSError` on a machine with no fonts. If the write fails, an earlier
        file of that name stays as it was.

        >>> import spmtop
        >>> spmtop.plot(spmtop.bounds(k=range(1, 50), p=0.1)).save("bounds.pdf")
        """
        self._write("path", path)

    def _write(self, keyword: str, path: object) -> None:
        if not isinstance(path, str | os.PathLike):
            raise TypeError(f"{keyword}: give a path, not {path!r}")
        _native.save(self.svg, pathlib.Path(path).expanduser(), keyword)

    def _repr_svg_(self) -> str:
        return self.svg


def plot(
    table: pd.DataFrame | Path | Iterable[pd.DataFrame | Path],
    *,
    x: str | None = None,
    y: str | Iterable[str] | None = None,
    overlay: pd.DataFrame | Path | Iterable[pd.DataFrame | Path] | None = None,
    label: str | None = None,
    title: str | None = None,
    size: str | tuple[float, float] | None = None,
    no_bounds: bool = False,
    x_limits: tuple[float, float] | None = None,
    y_limits: tuple[float, float] | Iterable[tuple[float, float] | None] | None = None,
    x_label: str | None = None,
    y_label: str | Iterable[str | None] | None = None,
    output: Path | None = None,
) -> Figure:
    """Draw a sweep, with error bars and the bounds that apply.

    Args:
        table: Rows of `simulate`, `merge` or `bounds`: a DataFrame, a path, or several of these.
            A DataFrame is drawn as it stands, with any columns that you have changed.
        x: The column on the x axis, in place of the option that the table sweeps.
        y: One column or several, with a panel for each in place of the default ones.
        overlay: Anyone's points, to draw too: a DataFrame, a path, or several of these. Each needs
            only the columns on the axes, and `label` for several series.
        label: The name of the table's series, before the options that tell several apart.
        title: The line above the panels, in place of the options that the rows share.
        size: The width and height in pixels, or text with a unit, such as "3.5x3in" or "18x12cm".
        no_bounds: Leave out the bounds, the capacity and the error target.
        x_limits: The low and the high end of the x axis.
        y_limits: The same for the y axis, or a list with a pair or `None` for each panel.
        x_label: The label of the x axis.
        y_label: That of the y axis, or a list with a label or `None` for each panel.
        output: A file to save the figure to, as SVG, PDF or PNG.

    >>> import pandas as pd, spmtop
    >>> table = spmtop.simulate(k=32, p=[0.02, 0.05, 0.1], trials=1e4)
    >>> "crossover probability" in spmtop.plot(table, output="sweep.svg").svg
    True
    >>> mine = pd.DataFrame({"label": "my code", "p": [0.02, 0.1], "rate": [0.7, 0.4]})
    >>> "my code" in spmtop.plot(table, y="rate", overlay=mine, label="SPM-TOP").svg
    True
    """
    if not isinstance(x, str | None):
        raise TypeError(f"x: give the name of a column, not {x!r}")
    panels = [] if y is None else _one_or_several(y)
    names = [panel for panel in panels if isinstance(panel, str)]
    if len(names) < len(panels):
        raise TypeError(f"y: give the names of one or more columns, not {y!r}")
    if not isinstance(no_bounds, bool | np.bool_):
        raise TypeError(f"no_bounds: give True or False, not {no_bounds!r}")
    y_labels = [] if y_label is None else _one_or_several(y_label)
    texts: list[tuple[str, object]] = [("title", title), ("label", label), ("x_label", x_label)]
    for keyword, text in texts + [("y_label", text) for text in y_labels]:
        if not isinstance(text, str | None):
            raise TypeError(f"{keyword}: give a string, not {text!r}")
    parts = [] if overlay is None else _one_or_several(overlay)
    overlays = [
        ("overlay" if len(parts) == 1 else f"overlay[{at}]", part) for at, part in enumerate(parts)
    ]
    sides = None if size is None else "x".join(map(str, _one_or_several(size)))
    pairs = [] if y_limits is None else _one_or_several(y_limits)
    if any(isinstance(end, numbers.Real) for end in pairs):
        pairs = [pairs]
    choices: dict[str, object] = {
        "x": x,
        "y": names,
        "title": title,
        "size": sides,
        "label": label,
        "overlays": overlays,
        "no_bounds": bool(no_bounds),
        "x_limits": _limits(x_limits),
        "y_limits": [_limits(pair) for pair in pairs],
        "x_label": x_label,
        "y_labels": y_labels,
    }

    reporter = Reporter()
    rows = (row for part in _one_or_several(table) for row in _rows(part, reporter))
    svg, notes = _native.draw(rows, choices)
    for note in notes:
        reporter.warning(note)
    figure = Figure(svg)
    if output is not None:
        figure._write("output", output)
    return figure


def _limits(pair: object) -> str | None:
    return None if pair is None else ":".join(map(str, _one_or_several(pair)))


def _one_or_several(value: object) -> list[object]:
    is_one = isinstance(value, str | bytes | dict | pd.DataFrame)
    return list(value) if isinstance(value, Iterable) and not is_one else [value]


def _rows(table: object, reporter: Reporter) -> Iterator[list[tuple[str, str]]]:
    columns: list[tuple[object, Iterable[object]]]
    if isinstance(table, pd.DataFrame):
        # `set_index` and `groupby` move columns to the index.
        levels = [name for name in table.index.names if name is not None]
        columns = [(name, table.index.get_level_values(str(name))) for name in levels]
        columns += [(name, cells.tolist()) for name, cells in table.items()]
        lost = _lost_to_rounding({name: list(cells) for name, cells in columns})
        columns = [(name, lost.get(name, cells)) for name, cells in columns]
    elif isinstance(table, str | os.PathLike):
        columns = list(_native.read({"files": table}, reporter)[0].items())
    else:
        raise TypeError(f"table: give a DataFrame, a path or a list of these, not {table!r:.60}")
    names = [str(name) for name, _ in columns]
    for row in zip(*(cells for _, cells in columns), strict=True):
        yield list(zip(names, map(str, row), strict=True))


def _lost_to_rounding(columns: dict[object, list[object]]) -> dict[object, list[object]]:
    """The columns of probabilities that `round` has left with zeros, as `state` gives them."""
    rows = [row for row, state in enumerate(columns.get("state", [])) if isinstance(state, str)]
    states = [columns["state"][row] for row in rows]
    exact = {}
    # A state that cannot be read restores nothing, and the figure does not need it.
    with contextlib.suppress(ContentError):
        bare = pd.DataFrame({"state": states, "k": None, "p": None, "epsilon": None})
        exact = _native.read({"files": bare}, Reporter())[0] if rows else {}
    lost: dict[object, list[object]] = {}
    is_rounded = False
    for name in exact.keys() & columns.keys():
        held, true = _numbers([columns[name][row] for row in rows]), _numbers(exact[name])
        if len(true) != len(held) or not _is_rounding(held, true):
            continue
        # Zeros in a table whose other numbers are exact were put there on purpose.
        is_rounded |= name not in _PROBABILITIES
        if name in _PROBABILITIES and np.any((held == 0) & (true > 0)):
            restored = dict(zip(rows, exact[name], strict=True))
            lost[name] = [restored.get(row, cell) for row, cell in enumerate(columns[name])]
    return lost if is_rounded else {}


def _numbers(cells: Iterable[object]) -> NDArray[np.float64]:
    return np.array([cell if isinstance(cell, float | int) else np.nan for cell in cells], float)


def _is_rounding(held: NDArray[np.float64], true: NDArray[np.float64]) -> bool:
    rounded = (np.array_equal(held, true.round(places), equal_nan=True) for places in range(16))
    return not np.array_equal(held, true, equal_nan=True) and any(rounded)
