"""Batches of frames go through a channel that is a Python function."""

import multiprocessing
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from dataclasses import astuple

import numpy as np
import pandas as pd
import pytest
import spmtop
from common import PATIENCE

Channel = Callable[[np.ndarray, np.ndarray], object]

pytestmark = pytest.mark.filterwarnings("error")

HARD = spmtop.Code(k=16, p=0.1, epsilon=1e-9, round_trip=3)
SOFT = spmtop.SoftCode(k=16, epsilon=1e-9, round_trip=3)
MESSAGES = np.random.default_rng(1).integers(2, size=(50, 16))


def flipping(p: float) -> Channel:
    noise = np.random.default_rng(2)
    return lambda bits, _: bits ^ (noise.random(bits.size) < p)


def gaussian(scale: float = 1) -> Channel:
    """The channel at 0 dB, with its LLRs `scale` times too large."""
    noise = np.random.default_rng(2)
    return lambda bits, _: 2 * scale * noise.normal(1 - 2 * bits)


def assert_same(one: spmtop.Transmission, other: spmtop.Transmission) -> None:
    np.testing.assert_equal(astuple(one), astuple(other))


@pytest.mark.parametrize(
    ("kind", "keywords", "channel"),
    [
        (spmtop.Code, {"p": 0.1}, flipping(0.1)),
        (spmtop.Code, {"p": 0.1, "round_trip": 5, "check_bits": 8}, flipping(0.1)),
        (spmtop.SoftCode, {"snr": 0}, gaussian()),
    ],
)
def test_the_frames_are_those_of_the_simulator(
    kind: type, keywords: dict[str, object], channel: Channel
) -> None:
    messages = np.random.default_rng(3).integers(2, size=(2000, 100))
    result = kind(k=100, **keywords).transmit(messages, channel)
    row = spmtop.simulate(k=100, **keywords, trials=2000).iloc[0]
    error = np.hypot(result.lengths.std() / len(messages) ** 0.5, row.length_se)
    assert abs(result.lengths.mean() - row.length) < 4 * error
    assert result.rounds.mean() == pytest.approx(row.rounds, rel=0.05)
    # 2 frames are wrong on average at the target, and over 10 once in 10^5 runs.
    assert (result.messages != messages).any(axis=1).sum() <= 10
    assert result.error_probabilities[result.decoded].max() <= 1e-3


@pytest.mark.parametrize("engine", ["levels", "packets", "soft"])
def test_each_frame_is_what_its_ends_make_of_it(engine: str) -> None:
    keywords, rounds = {"k": 16, "check_bits": 4, "max_length": 40}, []
    if engine == "soft":
        code, noisy = spmtop.SoftCode(**keywords), gaussian()
    else:
        code, noisy = spmtop.Code(**keywords, p=0.1, engine=engine), flipping(0.1)

    def channel(bits: np.ndarray, frame: np.ndarray) -> object:
        rounds.append((bits, frame, noisy(bits, frame)))
        return rounds[-1][-1]

    result = code.transmit(MESSAGES, channel, key=7)
    assert 0 < result.decoded.sum() < len(MESSAGES)
    assert len(rounds) == result.rounds.max()
    for row, message in enumerate(MESSAGES):
        encoder, decoder = code.encoder(message, key=7 + row), code.decoder(key=7 + row)
        for bits, frame, received in rounds[: result.rounds[row]]:
            assert bits[frame == row].tolist() == encoder.packet().tolist()
            echo = decoder.receive(received[frame == row])
            encoder.feed_back(echo or received[frame == row])
        guess = decoder.best_guess()
        ending = guess.message, decoder.accepted, decoder.length, decoder.rounds
        np.testing.assert_equal(
            [field[row] for field in astuple(result)],
            [*ending, guess.error_probability, decoder.length],
        )


def test_the_result_does_not_depend_on_the_threads() -> None:
    assert_same(*(HARD.transmit(MESSAGES, flipping(0.1), threads=count) for count in (1, 3)))
    assert_same(*(SOFT.transmit(MESSAGES, gaussian(), threads=count) for count in (1, 3)))


@pytest.mark.parametrize("form", [list, pd.Series, np.float32, np.int8, lambda x: x.astype(">f8")])
def test_llrs_have_many_forms(form: Callable[[np.ndarray], object]) -> None:
    def run(form: Callable[[np.ndarray], object]) -> spmtop.Transmission:
        noisy = gaussian()
        return SOFT.transmit(MESSAGES, lambda *round_: form(noisy(*round_).round()))

    assert_same(run(form), run(np.asarray))


@pytest.mark.parametrize(
    ("channel", "kind", "message"),
    [
        (
            lambda bits, frame: np.where(frame == 2, np.nan, 1),
            ValueError,
            "NaN at .* 32, in frame 2",
        ),
        (lambda bits, _: bits + 1j, TypeError, "real number at position 0"),
        (lambda bits, _: bits == 1, TypeError, "real number at position 0"),
        (lambda bits, _: np.ma.array(bits, mask=True), TypeError, "real number at position 0"),
    ],
)
def test_what_is_no_llr_is_refused(channel: Channel, kind: type[Exception], message: str) -> None:
    with pytest.raises(kind, match=f"channel: .*{message}"):
        SOFT.transmit(MESSAGES, channel)


def test_the_bits_are_signed_and_the_channels_own() -> None:
    def channel(bits: np.ndarray, frame: np.ndarray) -> object:
        symbols = 1 - 2 * bits
        bits[:], frame[:] = 1, 0
        return symbols < 0

    assert np.array_equal(HARD.transmit(MESSAGES, channel).messages, MESSAGES)


@pytest.mark.parametrize(
    "form",
    [
        np.ndarray.tolist,
        iter,
        pd.DataFrame,
        np.asfortranarray,
        np.ma.array,
        lambda rows: [np.packbits(row).tobytes() for row in rows],
        *(lambda rows, dtype=dtype: rows.astype(dtype) for dtype in ("?", "u1", ">f4", "O")),
    ],
)
def test_messages_have_many_forms(form: Callable[[np.ndarray], object]) -> None:
    assert np.array_equal(HARD.transmit(form(MESSAGES), flipping(0.1)).messages, MESSAGES)


def test_the_messages_of_a_prior_are_positions() -> None:
    code = spmtop.Code(prior=[5, 0, 2, 1], p=0.1, epsilon=1e-9)
    result = code.transmit(np.array([3, 0, 2]), flipping(0.1))
    assert result.messages.tolist() == [[1, 1], [0, 0], [0, 1]]  # the lowest bit is first
    with pytest.raises(ValueError, match=r"messages\[1\]: "):
        code.transmit([0, 1], flipping(0.1))


def test_an_empty_batch_never_calls_the_channel() -> None:
    result = HARD.transmit([], lambda bits, frame: 1 / 0)
    assert (result.messages.shape, result.decoded.shape) == ((0, 16), (0,))
    assert repr(result) == "<Transmission of 0 frames, k=16, 0 decoded>"


@pytest.mark.parametrize(
    ("keywords", "kind", "message"),
    [
        ({"messages": MESSAGES[0]}, TypeError, r"messages\[0\]: give bytes, or a list"),
        ({"messages": MESSAGES.T}, ValueError, r"messages\[0\]: .*16 bits, not 50"),
        ({"messages": [b"ab", b"c"]}, ValueError, r"messages\[1\]: .*length 2, not 1"),
        ({"messages": [[0] * 16, [0, 256]]}, ValueError, r"messages\[1\]: .*position 1, not 256"),
        ({"messages": 1 - 2 * MESSAGES}, ValueError, r"messages\[0\]: give 0 or 1 .*not -1"),
        ({"messages": b"ab"}, TypeError, r"messages: give .* a row for each frame, not b'ab'"),
        ({"messages": MESSAGES[None]}, TypeError, r"messages: give .* a row for each frame"),
        ({"threads": 0}, ValueError, r"threads: .*from 1 to 1024, not 0"),
        ({"key": -1}, ValueError, r"key: -1"),
        ({"channel": 0.1}, TypeError, r"channel: give a function .*not 0\.1"),
        ({"channel": lambda bits, _: None}, TypeError, r"channel: return .*\(800,\), not None"),
        ({"channel": lambda bits, _: bits[1:]}, ValueError, r"\(800,\), not \(799,\)"),
        ({"channel": lambda bits, _: bits[:, None]}, ValueError, r"\(800,\), not \(800, 1\)"),
        (
            {"channel": lambda bits, _: bits + 0.5},
            ValueError,
            r"channel: give 0 or 1 at position 0",
        ),
        ({"channel": lambda bits, _: np.ma.array(bits, mask=True)}, TypeError, r"position 0"),
    ],
)
def test_a_refusal_says_why(
    keywords: dict[str, object], kind: type[Exception], message: str
) -> None:
    with pytest.raises(kind, match=message):
        HARD.transmit(**{"messages": MESSAGES, "channel": flipping(0.1), **keywords})


def test_what_the_channel_raises_reaches_the_caller() -> None:
    error = StopIteration("no more samples")

    def channel(bits: np.ndarray, frame: np.ndarray) -> object:
        if bits.size < MESSAGES.size:
            raise error
        return bits

    with pytest.raises(StopIteration) as caught:
        HARD.transmit(MESSAGES, channel)
    assert (caught.value, caught.traceback[-1].name) == (error, "channel")


@pytest.mark.parametrize(
    ("code", "channel", "message"),
    [
        (SOFT, gaussian(-1), "inverted.*Sionna"),
        (SOFT, gaussian(4), r"too sure, by a factor of about [34]\.\d"),
        (HARD, flipping(0.9), "inverted"),
        (HARD, flipping(0.25), r"flipped 2\d\.\d+% .* p = 0\.1"),
    ],
)
def test_answers_that_mislead_get_one_warning(
    code: spmtop.Code | spmtop.SoftCode, channel: Channel, message: str
) -> None:
    with pytest.warns(spmtop.ResultWarning, match=message) as caught:
        code.transmit(MESSAGES, channel)
    assert [warning.filename for warning in caught] == [__file__]


def test_a_wrong_sign_is_reported_after_one_round() -> None:
    answers = iter([1 - MESSAGES.ravel()])
    with pytest.raises(spmtop.ResultWarning, match="inverted"):
        HARD.transmit(MESSAGES, lambda bits, frame: next(answers))


def test_python_runs_while_the_frames_step() -> None:
    code = spmtop.Code(k=10_000, p=0.1, round_trip=10)
    batch = code._native.batch([bytes(1250)] * 50, {"threads": 1})
    received, stepping, seen = np.zeros(500_000, np.uint8), threading.Event(), []
    other = threading.Thread(target=lambda: seen.append(stepping.wait(PATIENCE)))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(PATIENCE)  # Python itself does not pass the GIL on
    try:
        other.start()
        stepping.set()
        while not (seen or batch.is_finished):
            batch.receive(received[: batch.packets()[0].size])
        assert seen
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_ctrl_c_ends_a_batch() -> None:
    program = """
import spmtop
code = spmtop.Code(k=10**6, p=0.4)
code.transmit([bytes(10**6 // 8)], lambda bits, _: bits.size > 1 and print(flush=True) or bits)
"""
    line = [sys.executable, "-c", program]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as run:
        try:
            run.stdout.readline()
            run.send_signal(signal.SIGINT)
            _, errors = run.communicate(timeout=PATIENCE)
        finally:
            run.kill()
    assert errors.splitlines()[-1] == "KeyboardInterrupt"


def lengths(threads: int) -> list[int]:
    return HARD.transmit(MESSAGES, flipping(0.1), threads=threads).lengths.tolist()


@pytest.mark.skipif(sys.platform != "linux", reason="others do not fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_worker_can_transmit_too() -> None:
    here = lengths(2)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(lengths, [2]).get(PATIENCE) == here
