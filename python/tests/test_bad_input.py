"""A refusal has the right type, and names the keyword, the value and what is allowed."""

import inspect
import itertools
import math
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import spmtop


@pytest.mark.parametrize(
    ("keywords", "kind", "message"),
    [
        ({"k": 1.5}, ValueError, r"k: .*whole number.* 1\.5"),
        ({"k": 0}, ValueError, r"k: .*from 1 to .*not 0"),
        ({"k": 10**400}, ValueError, r"k: .*whole number.* inf"),
        ({"k": []}, ValueError, r"k: .*at least one"),
        ({"k": range(1, 10**30)}, ValueError, r"k: .*at most 100000"),
        ({"k": itertools.count(1)}, ValueError, r"k: .*at most 100000"),
        ({"k": True}, TypeError, r"k: give a number.*not True"),
        ({"k": np.True_}, TypeError, r"k: give a number.*True"),
        ({"k": b"8"}, TypeError, r"k: give a number.*not b'8'"),
        ({"k": [8, None]}, TypeError, r"k: give a number at position 1, not None"),
        ({"k": np.ones((2, 2))}, TypeError, r"k: .*flat array"),
        ({"k": np.ma.array([8, 9], mask=[0, 1])}, TypeError, r"k: .*position 1"),
        ({"k": None}, ValueError, r"exactly one of k and prior"),
        ({"p": 0.5}, ValueError, r"p: .*below 0\.5, not 0\.5"),
        ({"p": math.nan}, ValueError, r"p: .*not NaN"),
        ({"p": np.complex128(0.1)}, TypeError, r"p: give a number.*0\.1\+0j"),
        ({"capacity": 0.5}, ValueError, r"one of p.* capacity"),
        ({"engine": "fast"}, ValueError, r'engine: "fast" is not one of levels'),
        ({"engine": ["dense", "pakets"]}, ValueError, r'engine: "pakets" is not one of levels'),
        ({"engine": ["dense", None]}, TypeError, r"engine: give one of .* position 1, not None"),
        ({"engine": []}, ValueError, r"engine: .*at least one"),
        ({"partition": ["top"]}, TypeError, r"partition: give one of top.*\['top'\]"),
        ({"p": None, "snr": 0, "engine": "levels"}, ValueError, r'snr.*engine="levels"'),
        ({"trust": [0.5, 2]}, ValueError, r"trust: .*not 2"),
        ({"trust": "most"}, ValueError, r"trust: .*most"),
        ({"check_bits": 65}, ValueError, r"check_bits: .*0 to 64.*not 65"),
        ({"partition": "sed"}, ValueError, r'partition: .*not sed; use engine="dense"'),
        ({"round_trip": -1}, ValueError, r"round_trip: .*from 0 to .*-1"),
        ({"trials": 2.5}, ValueError, r"trials: 2\.5 is not a whole number"),
        ({"trials": [10]}, TypeError, r"trials: give a whole number, not \[10\]"),
        ({"seed": -1}, ValueError, r"seed: -1 .* from 0 to"),
        ({"seed": 2**64}, ValueError, rf"seed: {2**64} .* from 0 to {2**64 - 1}"),
        ({"seed": 1e18}, ValueError, r"seed: 1e18 .* to 1e15"),
        ({"seed": itertools.count()}, ValueError, r"seed: .*at most 100000"),
        ({"threads": 0}, ValueError, r"threads: .*not 0"),
        ({"max_time": "soon"}, ValueError, r"max_time: .*10m.*not soon"),
        ({"shard": (0, 2)}, ValueError, r"shard: .*0/2"),
        ({"no_systematic": "no"}, TypeError, r"no_systematic: give True or False, not 'no'"),
        ({"quiet": "no"}, TypeError, r"quiet: give True or False, not 'no'"),
        ({"output": 3}, TypeError, r"output: give a path, not 3"),
        ({"k": None, "prior": [1, -1]}, ValueError, r"prior: .*0 or more, not -1"),
        ({"k": None, "prior": {"a": 1, "b": "x"}}, TypeError, r"prior: .*position 1, not 'x'"),
        ({"k": None, "prior": {1, 2}}, TypeError, r"prior: give a sequence.*\{1, 2\}"),
        ({"k": None, "prior": pd.DataFrame([[1, 2, 3]])}, TypeError, r"prior: give a sequence"),
        ({"k": None, "prior": "absent.csv"}, FileNotFoundError, r"absent\.csv"),
        ({"output": "absent/run.csv"}, FileNotFoundError, r"absent/run\.csv"),
        ({"output": "."}, OSError, r"\."),
    ],
)
def test_a_refusal_says_why(
    keywords: dict[str, object], kind: type[Exception], message: str
) -> None:
    with pytest.raises(kind, match=message):
        spmtop.simulate(**{"k": 8, "p": 0.1, "trials": 10, **keywords})


def test_a_file_of_something_else_is_refused_and_left_whole() -> None:
    Path("notes.csv").write_text("apples,pears\n")
    with pytest.raises(OSError, match=r"notes\.csv.*not a results file") as refusal:
        spmtop.simulate(k=8, p=0.1, output="notes.csv")
    assert isinstance(refusal.value, ValueError)
    assert Path("notes.csv").read_text() == "apples,pears\n"


def test_what_a_generator_raises_is_passed_on() -> None:
    with pytest.raises(ZeroDivisionError):
        spmtop.bounds(k=(1 // size for size in [1, 0]), p=0.1)


SOFT = spmtop.SoftCode(k=2, max_length=2)

ODD_VALUES = [
    *(0, -1, 0.5, -0.0, 5e-324, 1e308, math.nan, math.inf, 2**64, -(10**5000), 1j),
    *(True, "", "\0", "\ud800", "1:", b"\xff", [], [[]], [math.nan], {}, (0, 0), object()),
    *(np.array([]), np.zeros((0, 2)), np.array("x"), np.ma.masked, np.datetime64("2020")),
    *(pd.NA, pd.Series([pd.NA]), pd.DataFrame(), np.ndarray),
]


@pytest.mark.filterwarnings("ignore:.*converting a masked element")
@pytest.mark.parametrize(
    ("function", "good"),
    [
        (spmtop.simulate, {"k": 2, "p": 0.1, "trials": 2}),
        (spmtop.bounds, {"k": 2, "p": 0.1}),
        (spmtop.trace, {"k": 2, "p": 0.1}),
        (spmtop.merge, {"files": "run.csv"}),
        (spmtop.plot, {"table": "run.csv"}),
        (spmtop.Code, {"k": 2, "p": 0.1}),
        (spmtop.SoftCode, {"k": 2}),
        (SOFT.encoder, {"message": [0, 1]}),
        (SOFT.transmit, {"messages": [[0, 1]], "channel": lambda bits, _: 9 - 18 * bits}),
        (lambda answer: SOFT.transmit([[0, 1]], lambda *_: [answer] * 2), {"answer": 1}),
        (lambda llrs: SOFT.decoder().receive(llrs), {"llrs": [1, 2]}),
    ],
)
def test_no_value_of_any_keyword_raises_another_kind_of_error(
    function: Callable[..., object], good: dict[str, object]
) -> None:
    spmtop.simulate(k=2, p=0.1, trials=2, output="run.csv")
    function(**good)
    rivals = {"prior": "k", "capacity": "p", "snr": "p", "erasure": "p"}
    for name, value in itertools.product(inspect.signature(function).parameters, ODD_VALUES):
        others = {other: kept for other, kept in good.items() if other != rivals.get(name)}
        with suppress(ValueError, TypeError, OSError):
            function(**{**others, name: value})
