"""With a check, no channel gets a wrong frame handed over."""

from collections.abc import Callable

import numpy as np
import pytest
import spmtop

FRAMES = 500

Channel = Callable[[np.ndarray, np.ndarray], np.ndarray]


def block_fading(noise: np.random.Generator) -> Channel:
    """Each frame has one Rayleigh gain at a mean of 5 dB, and the receiver takes it to be 1."""
    gain, variance = noise.rayleigh(0.5**0.5, FRAMES), 10**-0.5
    return lambda bits, frame: (
        2 * noise.normal(gain[frame] * (1 - 2 * bits), variance**0.5) / variance
    )


def bursts(noise: np.random.Generator) -> Channel:
    """A fifth of all stretches of 50 symbols are stuck at 0, which the receiver does not notice."""
    is_stuck, sent = noise.random((FRAMES, 200)) < 0.2, np.zeros(FRAMES, int)

    def channel(bits: np.ndarray, frame: np.ndarray) -> np.ndarray:
        time = sent[frame] + np.arange(frame.size) - np.searchsorted(frame, frame)
        sent[:] += np.bincount(frame, minlength=FRAMES)
        return 4 * noise.normal(1 - 2 * np.where(is_stuck[frame, time // 50], 0, bits), 0.5**0.5)

    return channel


@pytest.mark.parametrize("make", [block_fading, bursts])
@pytest.mark.parametrize("engine", ["levels", "packets", "soft"])
def test_no_wrong_frame_is_decoded(
    engine: str, make: Callable[[np.random.Generator], Channel]
) -> None:
    def handed_over(check_bits: int) -> tuple[int, int]:
        noise = np.random.default_rng(1)
        messages, llrs = noise.integers(2, size=(FRAMES, 64)), make(noise)
        keywords = {"k": 64, "epsilon": 1e-6, "max_length": 1000, "check_bits": check_bits}
        if engine == "soft":
            result = spmtop.SoftCode(**keywords).transmit(messages, llrs)
        else:
            code = spmtop.Code(**keywords, p=0.05, engine=engine)
            result = code.transmit(messages, lambda bits, frame: llrs(bits, frame) < 0)
        right = (result.messages == messages).all(axis=1)
        return (result.decoded & right).sum(), (result.decoded & ~right).sum()

    assert handed_over(check_bits=0)[1] > 0
    right, wrong = handed_over(check_bits=32)
    assert (right > FRAMES / 2, wrong) == (True, 0)


@pytest.mark.parametrize("engine", ["levels", "packets"])
@pytest.mark.parametrize(
    ("far_key", "stuck", "outcome"),
    [(5, False, "DECODED"), (6, False, "CHECK_FAILED"), (5, True, "CHECK_FAILED")],
)
def test_a_stale_key_or_a_stuck_line_fails_the_check(
    engine: str, far_key: int, stuck: bool, outcome: str
) -> None:
    code = spmtop.Code(k=16, p=0.1, epsilon=1e-9, engine=engine, check_bits=32)
    encoder, decoder = code.encoder(bytes(2), key=5), code.decoder(key=far_key)
    noise, flips = np.random.default_rng(1), 0
    while (packet := encoder.packet()) is not None:
        assert (encoder.verdict, encoder.flips, decoder.flips) == (None, None, None)
        assert not decoder.accepted
        received = 0 * packet if stuck else packet ^ (noise.random(packet.size) < 0.1)
        flips += (received != packet).sum()
        decoder.receive(received)
        encoder.feed_back(received)
    assert decoder.outcome is spmtop.Outcome[outcome]
    assert decoder.accepted == decoder.best_guess().check_holds == (outcome == "DECODED")
    assert (encoder.verdict, encoder.flips) == (not stuck, flips)
    assert (decoder.flips == flips) == (not stuck)


def test_a_frame_at_the_limit_is_accepted_only_by_its_check() -> None:
    for check_bits, holds in [(0, None), (8, True)]:
        code = spmtop.Code(k=8, p=0.1, check_bits=check_bits, max_length=8 + check_bits)
        decoder = code.decoder()
        decoder.receive(code.encoder(b"A").packet())
        assert decoder.outcome is spmtop.Outcome.LIMIT_REACHED
        assert (decoder.accepted, decoder.best_guess().check_holds) == (bool(holds), holds)
