"""A figure is the command's."""

from pathlib import Path

import pandas as pd
import pytest
import spmtop
from common import command


@pytest.fixture
def table() -> pd.DataFrame:
    return spmtop.simulate(k=[8, 16, 32], p=[0.05, 0.1], trials=5000, output="run.csv")


@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        ("", {}),
        ("--x p --y length", {"x": "p", "y": "length"}),
        ("--y k --y fer", {"y": ("k", "fer")}),
    ],
)
def test_the_figure_is_the_commands(
    table: pd.DataFrame, flags: str, keywords: dict[str, object]
) -> None:
    assert command(f"plot run.csv --output command.svg {flags}").returncode == 0
    expected = Path("command.svg").read_bytes()
    forms = [table, Path("run.csv"), [table[:2], table[2:]], table.set_index(["p", "k"])]
    for form in [*forms, table.convert_dtypes()]:
        assert spmtop.plot(form, **keywords)._repr_svg_().encode() == expected
    spmtop.plot(table, **keywords, output="python.svg")
    assert Path("python.svg").read_bytes() == expected


def test_rows_that_are_left_out_get_a_warning(table: pd.DataFrame) -> None:
    with pytest.warns(spmtop.ResultWarning, match="only the longest run") as caught:
        spmtop.plot([table, table])
    assert caught[0].filename == __file__


def test_refusals(table: pd.DataFrame) -> None:
    with pytest.raises(ValueError, match=r'y: there is no column "speed".* length'):
        spmtop.plot(table, y="speed")
    with pytest.raises(ValueError, match="no rows"):
        spmtop.plot(table[:0])
    with pytest.raises(TypeError, match="table: give a DataFrame"):
        spmtop.plot(table.length)
    with pytest.raises(ValueError, match=r"output: .* \.svg, not run\.csv"):
        spmtop.plot(table, output="run.csv")
    with pytest.raises(FileNotFoundError):
        spmtop.plot(table).save("absent/run.svg")
