"""The figure of `spmtop plot`."""

import os
import pathlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import pandas as pd

from spmtop import _native
from spmtop._reporter import Reporter
from spmtop._types import Path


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
        """Write the figure to a file whose name ends in `.svg`.

        >>> import spmtop
        >>> spmtop.plot(spmtop.bounds(k=range(1, 50), p=0.1)).save("bounds.svg")
        """
        _svg_path("path", path).write_bytes(self.svg.encode())

    def _repr_svg_(self) -> str:
        return self.svg


def plot(
    table: pd.DataFrame | Path | Iterable[pd.DataFrame | Path],
    *,
    x: str | None = None,
    y: str | Iterable[str] | None = None,
    output: Path | None = None,
) -> Figure:
    """Draw a sweep, with error bars and the bounds that apply.

    Args:
        table: Rows of `simulate`, `merge` or `bounds`: a DataFrame, a path, or several of these.
        x: The column on the x axis, in place of the option that the table sweeps.
        y: One column or several, with a panel for each in place of the default ones.
        output: A file to save the figure to.

    >>> import spmtop
    >>> table = spmtop.simulate(k=32, p=[0.02, 0.05, 0.1], trials=1e4)
    >>> "crossover probability" in spmtop.plot(table, output="sweep.svg").svg
    True
    """
    if not isinstance(x, str | None):
        raise TypeError(f"x: give the name of a column, not {x!r}")
    panels = [] if y is None else _one_or_several(y)
    names = [panel for panel in panels if isinstance(panel, str)]
    if len(names) < len(panels):
        raise TypeError(f"y: give the names of one or more columns, not {y!r}")
    path = None if output is None else _svg_path("output", output)

    reporter = Reporter()
    rows = (row for part in _one_or_several(table) for row in _rows(part, reporter))
    svg, omissions = _native.draw(rows, x, names)
    for omission in omissions:
        reporter.warning(omission)
    figure = Figure(svg)
    if path is not None:
        figure.save(path)
    return figure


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
    elif isinstance(table, str | os.PathLike):
        columns = list(_native.read({"files": table}, reporter)[0].items())
    else:
        raise TypeError(f"table: give a DataFrame, a path or a list of these, not {table!r:.60}")
    names = [str(name) for name, _ in columns]
    for row in zip(*(cells for _, cells in columns), strict=True):
        yield list(zip(names, map(str, row), strict=True))


def _svg_path(keyword: str, path: object) -> pathlib.Path:
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"{keyword}: give a path, not {path!r}")
    file = pathlib.Path(path).expanduser()
    if file.suffix.lower() != ".svg":
        raise ValueError(f"{keyword}: the name must end in .svg, not {file}")
    return file
