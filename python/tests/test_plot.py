"""A figure is the command's."""

import pickle
import re
import struct
from pathlib import Path

import numpy as np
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
        ("--title Mine --size 7x5in", {"title": "Mine", "size": "7x5in"}),
        ("--size 640x480", {"size": (640, 480)}),
        (
            "--y fer --no-bounds --x-limits 0:40 --y-limits 1e-6:1 --x-label K --y-label FER",
            {"y": "fer", "no_bounds": True, "x_limits": (0, 40), "y_limits": np.array([1e-6, 1])}
            | {"x_label": "K", "y_label": "FER"},
        ),
        (
            "--y rate,fer --y-limits auto --y-limits 1e-6:1 --y-label R --y-label auto",
            {"y": ["rate", "fer"], "y_limits": [None, (1e-6, 1)], "y_label": ["R", None]},
        ),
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


def test_pdf_and_png_are_the_commands(table: pd.DataFrame) -> None:
    figure = pickle.loads(pickle.dumps(spmtop.plot(table, y="fer", size=(640, 480))))
    for kind in ["pdf", "png"]:
        assert command(f"plot run.csv --y fer --size 640x480 --output a.{kind}").returncode == 0
        figure.save(f"b.{kind}")
        assert Path(f"b.{kind}").read_bytes() == Path(f"a.{kind}").read_bytes()
    assert struct.unpack(">II", Path("b.png").read_bytes()[16:24]) == (640, 480)
    with pytest.raises(OSError, match="no font on this machine has"):
        spmtop.plot(table, title="\U0010fffd", output="c.pdf")
    assert not Path("c.pdf").exists()


def test_an_overlay_is_a_file_or_a_data_frame(table: pd.DataFrame) -> None:
    Path("mine.csv").write_text("Label;K;Rate\nmy code;8;0,25\nmy code;64;0,5\n", "utf-8-sig")
    assert (
        command("plot run.csv --y rate --overlay mine.csv --label A --output a.svg").returncode == 0
    )
    expected = Path("a.svg").read_text("utf-8")
    assert ">my code<" in expected
    assert ">A, p = 0.05<" in expected
    mine = pd.DataFrame({"label": "my code", "k": [8, 64], "rate": [0.25, 0.5]})
    for form in ["mine.csv", [Path("mine.csv")], mine, mine.set_index(["label", "k"])]:
        assert spmtop.plot(table, y="rate", overlay=form, label="A").svg == expected
    with pytest.raises(spmtop.ContentError, match=r"overlay\[1\]: no header names k"):
        spmtop.plot(table, overlay=[mine, mine.drop(columns="k")])
    with pytest.raises(FileNotFoundError):
        spmtop.plot(table, overlay="absent.csv")
    with pytest.raises(TypeError, match="overlay: give a path or a DataFrame"):
        spmtop.plot(table, overlay={"k": [8]})


def test_a_failed_write_leaves_the_earlier_figure(table: pd.DataFrame) -> None:
    resource = pytest.importorskip("resource")
    figure, limits = spmtop.plot(table), resource.getrlimit(resource.RLIMIT_FSIZE)
    Path("a.svg").write_text("earlier")
    # Python ignores the signal, so a limit on the file size fails a write as a full disk does.
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
    try:
        with pytest.raises(OSError, match=r"too large.*a\.svg"):
            figure.save("a.svg")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert Path("a.svg").read_text() == "earlier"


def heights(table: pd.DataFrame, y: str) -> list[float]:
    """Where the points of a table's only series lie in their frame, from the top."""
    curve = re.search(r'<polyline points="([^"]*)" stroke="#0072b2"', spmtop.plot(table, y=y).svg)
    assert curve is not None
    return [float(point.split(",")[1]) for point in curve[1].split()]


def test_changed_columns_are_drawn_as_they_stand(table: pd.DataFrame) -> None:
    table = table[table.p == 0.1]
    for column in ["rate", "length", "fer", "rounds"]:
        values = table[column].mean() * np.array([1.0, 1.3, 1.1])
        first, second, third = heights(table.assign(**{column: values}), column)
        assert second < third < first, column
    assert ">1.0<" in spmtop.plot(table.assign(rate=2 * table.rate), y="rate").svg
    assert "no errors: 95% upper limit" in spmtop.plot(table.assign(fer=0.0)).svg


def test_a_rounded_table_gets_back_the_probabilities_that_became_zero() -> None:
    table = spmtop.simulate(k=16, p=0.1, epsilon=[1e-2, 1e-4, 1e-9], trials=5000)
    rounded = table.round(3)
    assert list(rounded.epsilon) == [0.01, 0, 0]
    for form in [rounded, rounded.set_index("epsilon"), rounded.convert_dtypes()]:
        assert spmtop.plot(form, y="fer") == spmtop.plot(table, y="fer")
    assert heights(rounded, "rate") == pytest.approx(heights(table, "rate"), abs=1)
    with pytest.raises(ValueError, match="rounded to 0, and there is no state"):
        spmtop.plot(rounded[:1].assign(fer=0.0).drop(columns="state"))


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
    with pytest.raises(ValueError, match=r"output: .* \.svg, \.pdf or \.png, not run\.csv"):
        spmtop.plot(table, output="run.csv")
    with pytest.raises(ValueError, match=r'size: .* 7x4\.5in; not "7x5"'):
        spmtop.plot(table, size=(7, 5))
    with pytest.raises(ValueError, match=r'x_limits: .* not "3:1"'):
        spmtop.plot(table, x_limits=(3, 1))
    with pytest.raises(ValueError, match=r"y_limits: .* each panel"):
        spmtop.plot(table, y_limits=(0, 1))
    with pytest.raises(TypeError, match="title: give a string"):
        spmtop.plot(table, title=3)
    with pytest.raises(FileNotFoundError):
        spmtop.plot(table).save("absent/run.svg")
