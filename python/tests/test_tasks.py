"""The tasks give the command's rows, whatever form their values come in."""

import inspect
import re
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import spmtop
from common import assert_rows_of, command


@pytest.mark.parametrize(
    ("task", "keywords"),
    [
        ("simulate", {"k": [5, 40], "capacity": [0.3, 0.5], "trials": 2000}),
        ("simulate", {"k": 9, "p": 0.1, "epsilon": [1e-2, 1e-9], "seed": 2**64 - 1, "trials": 500}),
        ("simulate", {"k": 30, "p": 0.1, "round_trip": [0.5, 20], "trials": 300, "threads": 1}),
        ("simulate", {"k": 8, "p": 0.1, "max_length": [20, 30], "actual_p": 0.12, "trials": 999}),
        ("simulate", {"k": 6, "p": 0.1, "stop": "calibrated", "engine": "groups", "trials": 300}),
        ("simulate", {"k": 4, "p": 0.1, "engine": "dense", "partition": "sed", "precision": 0.1}),
        ("simulate", {"k": 4, "p": 0.2, "epsilon": 0.1, "no_systematic": True, "max_errors": 30}),
        ("simulate", {"k": 4, "p": 0.1, "shard": "2/3", "trials": 9000, "max_time": "1h"}),
        ("simulate", {"k": 9, "snr": [-1, 2], "llr_step": [0.5, 1], "check_bits": 8, "trials": 99}),
        ("simulate", {"k": 9, "channel": ["rayleigh", "bec"], "capacity": 0.5, "trials": 99}),
        (
            "simulate",
            {"k": 2, "erasure": 0.3, "max_length": 6, "trust": ["auto", 0.7], "trials": 99},
        ),
        (
            "simulate",
            {
                "k": 9,
                "p": 0.1,
                "engine": ["levels", "soft"],
                "seed": [2**64 - 1, 2**64 - 2],
                "trials": 99,
            },
        ),
        (
            "simulate",
            {"k": 4, "p": 0.1, "stop": "standard,calibrated", "seed": "1:2", "trials": 99},
        ),
        ("bounds", {"k": 64, "snr": [2, 3], "max_length": [128, 200]}),
        ("trace", {"k": 12, "channel": "rayleigh", "snr": 3, "check_bits": 4, "trust": 0.8}),
        ("bounds", {"k": [1, 99, 10**15], "p": 0.11, "epsilon": 1e-6}),
        ("bounds", {"k": "10:10:50", "capacity": "0.1:0.1:0.3", "rates": True}),
        ("trace", {"k": 12, "p": 0.1, "trial": 7, "trials": 10, "seed": 3}),
        ("trace", {"k": 40, "p": 0.1, "round_trip": 5}),
    ],
)
def test_rows_are_the_commands(task: str, keywords: dict[str, object]) -> None:
    def flag(name: str, value: object) -> str:
        text = ",".join(map(str, value)) if isinstance(value, list) else value
        return f"--{name.replace('_', '-')} {'' if value is True else text}"

    flags = " ".join(flag(*pair) for pair in keywords.items())
    assert_rows_of(f"{task} {flags}", getattr(spmtop, task)(**keywords))


@pytest.mark.parametrize("task", ["simulate", "bounds", "trace", "merge", "plot"])
def test_keywords_are_the_commands_flags(task: str) -> None:
    flags = re.findall(r"^ +(?:-\w, )?--([\w-]+)", command(f"{task} --help").stdout, re.MULTILINE)
    parameters = inspect.signature(getattr(spmtop, task)).parameters.values()
    keywords = {
        each.name.replace("_", "-") for each in parameters if each.kind == each.KEYWORD_ONLY
    }
    assert keywords == set(flags) - {"format", "help"}


@pytest.mark.parametrize(
    "sizes",
    [
        (10, 20, 30),
        range(10, 31, 10),
        "10:10:30",
        iter([10, 20, 30]),
        [np.int8(10), np.array(20.0), Fraction(60, 2)],
        np.arange(10, 35, 5)[::2],
        np.array([10, 20, 30], dtype=">u2"),
        np.linspace(10, 30, 3, dtype=np.float32),
        pd.Series([10, 20, 30], index=[7, 8, 9], dtype="Int64"),
        pd.Index([10, 20, 30]),
        dict.fromkeys([10, 20, 30]).keys(),
    ],
)
def test_a_list_has_many_forms(sizes: object) -> None:
    assert spmtop.bounds(k=sizes, p=0.1).k.tolist() == [10, 20, 30]


@pytest.mark.parametrize("form", [int, float, str, np.uint16, np.float32, np.array, Fraction])
def test_a_number_has_many_forms(form: Callable[[int], object]) -> None:
    row = spmtop.simulate(k=form(8), p=0.1, trials=form(300), seed=form(5)).iloc[0]
    assert (row.k, row.trials, row.seed) == (8, 300, 5)


@pytest.mark.parametrize(
    "prior",
    [
        [2, 1, 0, 1],
        np.array([0.5, 0.25, 0, 0.25]),
        {"idle": 2, "data": 1, "never": 0, "alarm": 1},
        pd.Series([2, 1, 0, 1], index=[3, 2, 1, 0]),
        "prior.csv",
        Path("prior.csv"),
    ],
)
def test_a_prior_has_many_forms(prior: object) -> None:
    Path("prior.csv").write_text("word,count\nidle,2\ndata,1\nnever,0\nalarm,1\n")
    table = spmtop.simulate(prior=prior, p=0.1, trials=500)
    assert table.k.tolist() == [1.5]
    assert_rows_of("simulate --prior prior.csv --p 0.1 --trials 500", table)


@pytest.mark.parametrize("column", ["b", 2, np.int64(2)])
def test_weights_chooses_a_column_and_a_note_names_it(column: object) -> None:
    Path("two.csv").write_text("a,b\n7,1\n1,1\n")
    table = spmtop.bounds(prior="two.csv", weights=column, p=0.1)
    assert table.k.tolist() == [1]
    assert 'column 2 ("b")' in table.attrs["notes"][0]


def test_a_run_of_the_command_resumes_in_python() -> None:
    assert command("simulate --k 8,16 --p 0.1 --trials 3000 --output run.csv").returncode == 0
    kept = spmtop.simulate(k=[8, 16], p=0.1, trials=10, output=Path("run.csv"))
    assert kept.trials.tolist() == [3000, 3000]
    extended = spmtop.simulate(k=[8, 16], p=0.1, trials=7000, output="run.csv")
    assert_rows_of("simulate --k 8,16 --p 0.1 --trials 7000", extended)
    assert_rows_of("merge run.csv", extended)


def test_shards_merge_and_seeds_pool() -> None:
    for index in (1, 2):
        spmtop.simulate(k=8, p=0.1, trials=5000, shard=(index, 2), output=f"shard{index}.csv")
    merged = spmtop.merge(Path().glob("shard*.csv"), output="all.csv")
    assert_rows_of("simulate --k 8 --p 0.1 --trials 5000", merged)

    spmtop.simulate(k=[8, 9], p=0.1, trials=1000, seed=2**63 + 1, output="all.csv")
    pooled = spmtop.merge("all.csv", pool=True)
    assert pooled.seed.tolist() == [pd.NA, 2**63 + 1]
    assert_rows_of("merge all.csv --pool", pooled)


def test_dataframes_merge_as_their_files_do() -> None:
    point = {"k": [8, 9], "p": 0.1, "trials": 9000, "seed": 2**64 - 1}
    shards = [spmtop.simulate(**point, shard=(at, 3), output=f"{at}.csv") for at in (1, 2, 3)]
    whole = spmtop.merge(["1.csv", "2.csv", "3.csv"])
    assert whole.trials.tolist() == [9000, 9000]
    for form in (
        shards,
        pd.concat(shards),
        (shards[0].set_index(["k", "p"]), "2.csv", shards[2].convert_dtypes(), shards[2]),
        [shard.assign(note='a "b",\nc') for shard in shards],
    ):
        pd.testing.assert_frame_equal(spmtop.merge(form), whole)
    assert spmtop.merge(whole.round(3)).state.tolist() == whole.state.tolist()

    with pytest.raises(spmtop.ContentError, match=r"files\[1\], line 2: .*rate"):
        spmtop.merge([whole, whole.assign(rate=2 * whole.rate)])
    with pytest.raises(spmtop.ContentError, match=r"files: .*state"):
        spmtop.merge(whole.drop(columns="state"))
    with pytest.raises(TypeError, match=r"files\[1\]: give a path or a DataFrame, not 3"):
        spmtop.merge([whole, 3])


def test_whole_numbers_stay_whole() -> None:
    runs = [spmtop.simulate(k=4, p=0.1, trials=10, seed=seed) for seed in (1, 2**64 - 1)]
    assert pd.concat(runs).seed.tolist() == [1, 2**64 - 1]
    table = spmtop.simulate(k=4, p=0.1, epsilon=[0.2, 1e-12], trials=1000)
    assert table.first_error.isna().tolist() == [False, True]
    dtypes = table.dtypes[["k", "first_error", "length"]]
    assert dtypes.map(str).tolist() == ["int64", "Int64", "float64"]


def test_a_trace_replays_the_first_error() -> None:
    point = {"k": 4, "p": 0.1, "epsilon": 0.05}
    first = spmtop.simulate(**point, trials=1000).first_error[0]
    rights = [spmtop.trace(**point, trial=trial).attrs["right"] for trial in range(1, first + 1)]
    assert rights == [True] * (first - 1) + [False]


def test_a_trace_tells_its_message_and_its_check() -> None:
    frame = spmtop.trace(k=8, p=0.1, actual_p=1, check_bits=16)
    assert frame.attrs["sent"] == "".join(map(str, frame.sent[:8]))
    assert frame.attrs["sent"] != frame.attrs["decoded"]
    assert (frame.attrs["right"], frame.attrs["check_holds"]) == (False, False)


def test_a_tilde_is_the_home_folder(monkeypatch: pytest.MonkeyPatch) -> None:
    Path("home").mkdir()
    monkeypatch.setenv("HOME", str(Path("home").resolve()))
    spmtop.simulate(k=4, p=0.1, trials=10, output="~/run.csv")
    assert Path("home/run.csv").exists()
