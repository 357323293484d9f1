"""The cells of a task as a DataFrame, with no value changed."""

from collections.abc import Mapping, Sequence

import pandas as pd


def to_frame(columns: Mapping[str, Sequence[str | float | None]]) -> pd.DataFrame:
    return pd.DataFrame(
        {name: pd.Series(cells, dtype=_dtype(name, cells)) for name, cells in columns.items()}
    )


def _dtype(name: str, cells: Sequence[str | float | None]) -> str | None:
    # Seeds have 64 bits. Were small ones signed, `pd.concat` would round them all to floats.
    if name == "seed":
        return "UInt64"
    kinds = set(map(type, cells))
    if str in kinds:
        return None
    if kinds == {int}:
        return "int64"
    return "Int64" if kinds == {int, type(None)} else "float64"
