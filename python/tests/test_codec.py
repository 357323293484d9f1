"""Messages go through a noisy channel, with every engine."""

import copy
import math
import multiprocessing
import pickle
import re
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import spmtop
from common import ROOT


def send(
    code: spmtop.Code, message: object, p: float = 0.1, far_code: spmtop.Code | None = None
) -> spmtop.Decoder:
    noise = np.random.default_rng(1)
    encoder, decoder = code.encoder(message), (far_code or code).decoder()
    while (packet := encoder.packet()) is not None:
        assert (packet.dtype, packet.shape) == (np.uint8, (decoder.packet_length,))
        assert decoder.outcome is None
        received = packet ^ (noise.random(packet.size) < p)
        decoder.receive(received)
        encoder.feed_back(received)
    assert decoder.packet_length == 0
    return decoder


def delivered(code: spmtop.Code, message: bytes) -> bytes:
    return send(code, message).best_guess().to_bytes()


@pytest.mark.parametrize("no_systematic", [False, True])
@pytest.mark.parametrize(
    "keywords",
    [
        {"k": 1},
        {"k": 1000},
        {"k": 1000, "round_trip": 10},
        {"k": 77, "engine": "packets"},
        {"k": 77, "engine": "groups"},
        {"k": 7, "engine": "dense", "partition": "sed"},
    ],
)
def test_every_engine_delivers(keywords: dict[str, object], no_systematic: bool) -> None:
    code = spmtop.Code(p=0.1, epsilon=1e-9, no_systematic=no_systematic, **keywords)
    message = np.random.default_rng(2).integers(2, size=code.k)
    decoder = send(code, message)
    guess = decoder.best_guess()
    assert decoder.outcome is spmtop.Outcome.DECODED
    assert (guess.message.tolist(), guess.index) == (message.tolist(), None)
    assert 0 < guess.error_probability <= code.epsilon


def test_a_round_trip_implies_the_packets_engine() -> None:
    assert send(spmtop.Code(k=1000, p=0.1, round_trip=10), bytes(125)).rounds < 40
    levels = send(spmtop.Code(k=1000, p=0.1, round_trip=10, engine="levels"), bytes(125))
    assert levels.rounds == levels.length - 1000 + 1


@pytest.mark.parametrize("engine", ["levels", "packets"])
def test_a_dead_channel_ends_at_the_limit(engine: str) -> None:
    code = spmtop.Code(k=800, p=0.1, engine=engine, max_length=900)
    decoder = send(code, bytes(100), p=0.5)
    assert (decoder.outcome, decoder.length) == (spmtop.Outcome.LIMIT_REACHED, 900)


def test_bytes_go_highest_bit_first() -> None:
    code = spmtop.Code(k=12, p=0.1, epsilon=1e-9)
    assert "".join(map(str, code.encoder(bytearray(b"\xc1\x50")).packet())) == "110000010101"
    assert delivered(code, b"\xc1\x50") == b"\xc1\x50"
    with pytest.raises(ValueError, match=r"message: .* first 12 must be 0, not 0001"):
        code.encoder(b"\xc1\x51")
    with pytest.raises(ValueError, match=r"message: .* length 2, not 12"):
        code.encoder(bytes(12))
    with pytest.raises(ValueError, match=r"message: .* 12 bits, not 2"):
        code.encoder([0, 1])
    for message in (5, "110000010101"):
        with pytest.raises(TypeError, match=r"message: give bytes"):
            code.encoder(message)


def test_a_prior_numbers_its_messages() -> None:
    code = spmtop.Code(prior={"a": 5, "b": 0, "c": 2, "d": 1, "e": 1}, p=0.1, epsilon=1e-9)
    for index in (0, 2, np.int64(4)):
        guess = send(code, index).best_guess()
        assert guess.index == send(code, guess.message).best_guess().index == index
    for index in (1, 5, 8, -1, 2.5):
        with pytest.raises(ValueError, match=rf"message: .* {index}"):
            code.encoder(index)


@pytest.mark.parametrize(
    "form",
    [
        tuple,
        iter,
        pd.Series,
        lambda bits: [np.bool_(bit) for bit in bits],
        lambda bits: np.repeat(np.uint8(bits), 2)[::2],
        lambda bits: np.uint8(bits[::-1])[::-1],
        lambda bits: np.frombuffer(bytes(bits), np.uint8),
        *(
            lambda bits, dtype=dtype: np.array(bits, dtype)
            for dtype in ("?", "i1", "u8", ">i4", "f4", "g", "O")
        ),
    ],
)
def test_symbols_have_many_forms(form: Callable[[list[int]], object]) -> None:
    code, bits = spmtop.Code(k=5, p=0.1), [1, 1, 0, 1, 0]
    decoder = code.decoder()
    decoder.receive(form(bits))
    assert decoder.best_guess().message.tolist() == bits
    assert code.encoder(form(bits)).packet().tolist() == bits


@pytest.mark.parametrize(
    ("packet", "kind", "message"),
    [
        *(([0, bad], ValueError, f"position 1, not {bad}") for bad in (2, 256, -1, 0.5, 2**64)),
        *((np.array([0, bad]), ValueError, f"not {bad}") for bad in (256, 257, -1, 0.5, math.nan)),
        (np.uint8([0, 2]), ValueError, "0 or 1 at position 1, not 2"),
        ([0, 1 + Fraction(1, 10**30)], ValueError, "0 or 1 at position 1, not Fraction"),
        ([0], ValueError, "2 symbols, not 1"),
        ([0, 1, 0], ValueError, "2 symbols, not 3"),
        ([0, "1"], TypeError, "position 1, not '1'"),
        (np.ma.array(np.uint8([0, 1]), mask=[0, 1]), TypeError, "position 1"),
        *((bad, TypeError, "flat array") for bad in (None, 1, "01", b"\0\1", {0, 1}, np.eye(2))),
    ],
)
def test_a_bad_packet_is_refused_and_changes_nothing(
    packet: object, kind: type[Exception], message: str
) -> None:
    code = spmtop.Code(k=2, p=0.1)
    encoder, decoder = code.encoder([1, 0]), code.decoder()
    for take in (encoder.feed_back, decoder.receive):
        with pytest.raises(kind, match=f"received: .*{message}"):
            take(packet)
    assert (encoder.packet().tolist(), decoder.length) == ([1, 0], 0)


def test_a_packet_after_the_end_is_refused() -> None:
    with pytest.raises(ValueError, match="the frame has ended"):
        send(spmtop.Code(k=8, p=0.1), b"A").receive([0])


def test_a_code_has_one_point() -> None:
    with pytest.raises(ValueError, match=r"engine: soft .* LLRs"):
        spmtop.Code(k=8, p=0.1, engine="soft")
    with pytest.raises(ValueError, match="one point, not 2"):
        spmtop.Code(k=[8, 16], p=0.1)


def test_a_pickle_is_the_same_code_without_its_file() -> None:
    weights = np.random.default_rng(3).random(50)
    Path("prior.txt").write_text("\n".join(map(str, weights.tolist())))
    codes = [spmtop.Code(prior=prior, capacity=0.4) for prior in ("prior.txt", iter(weights))]
    Path("prior.txt").unlink()
    codes += [pickle.loads(pickle.dumps(code)) for code in codes]
    guesses = [send(codes[0], 7, far_code=code).best_guess() for code in codes]
    assert len({(guess.index, guess.error_probability) for guess in guesses}) == 1


def test_a_code_works_in_other_processes() -> None:
    code = spmtop.Code(k=16, p=0.1, epsilon=1e-9, round_trip=3, max_length=500)
    text = "Code(k=16, p=0.1, epsilon=1e-09, round_trip=3, max_length=500)"
    assert repr(code) == repr(pickle.loads(pickle.dumps(code))) == text
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.starmap(delivered, [(code, b"hi"), (code, b"ho")]) == [b"hi", b"ho"]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ({}, {"engine": "levels", "epsilon": 1e-3, "round_trip": 5, "k": np.int8(8)}),
        ({}, {"max_length": spmtop.Code(k=8, p=0.1).max_length}),
        ({"round_trip": 0}, {"engine": "packets"}),
        ({"k": None, "prior": [1, 3]}, {"k": None, "prior": {"a": 0.25, "b": 0.75}}),
        ({"p": None, "capacity": 0.5}, {"p": spmtop.Code(k=8, capacity=0.5).p}),
    ],
)
def test_codes_that_send_the_same_are_equal(
    one: dict[str, object], other: dict[str, object]
) -> None:
    codes = [spmtop.Code(**{"k": 8, "p": 0.1, **keywords}) for keywords in (one, other)]
    assert len({*codes, *map(copy.copy, codes), *map(copy.deepcopy, codes)}) == 1


def test_codes_that_differ_in_any_keyword_are_unequal() -> None:
    changes = [
        *({}, {"k": 3}, {"p": 0.11}, {"epsilon": 1e-4}, {"no_systematic": True}),
        *({"engine": "groups"}, {"engine": "dense"}, {"engine": "dense", "partition": "sed"}),
        *({"round_trip": 1}, {"round_trip": 2}, {"max_length": 51}, {"check_bits": 1}),
        *({"k": None, "prior": prior} for prior in ([1, 2, 3], [3, 2, 1])),
    ]
    codes = [spmtop.Code(**{"k": 2, "p": 0.1, "max_length": 50, **change}) for change in changes]
    assert [codes.count(code) for code in codes] == [1] * len(codes)
    assert codes[0] != "Code"


@pytest.mark.parametrize("clone", [copy.copy, copy.deepcopy])
@pytest.mark.parametrize("engine", ["levels", "groups", "dense", "packets"])
def test_a_copy_of_an_end_goes_its_own_way(clone: Callable[[object], object], engine: str) -> None:
    code = spmtop.Code(k=8, p=0.1, epsilon=1e-9, engine=engine)
    encoder, decoder = code.encoder(b"A"), code.decoder()
    for take in (encoder.feed_back, decoder.receive):
        take([1] * 8)
    before, endings = decoder.best_guess(), []
    for sender, receiver in [(clone(encoder), clone(decoder)), (encoder, decoder)]:
        assert (receiver.length, receiver.best_guess()) == (8, before)
        while (packet := sender.packet()) is not None:
            receiver.receive(packet)
            sender.feed_back(packet)
        endings.append((receiver.length, receiver.best_guess()))
    assert len(set(endings)) == 1
    assert (before.to_bytes(), decoder.best_guess().to_bytes()) == (b"\xff", b"A")


def test_a_repr_is_short_and_shows_the_state() -> None:
    code = spmtop.Code(k=1000, p=0.1, max_length=1000)
    encoder, decoder = code.encoder(b"\x0f" * 125), code.decoder()
    assert repr(encoder) == "<Encoder k=1000, packet_length=1000>"
    assert repr(decoder) == "<Decoder k=1000, length=0, rounds=0, packet_length=1000>"
    decoder.receive(encoder.packet())
    encoder.feed_back(encoder.packet())
    assert repr(encoder) == "<Encoder k=1000, verdict=False>"
    assert repr(decoder) == "<Decoder k=1000, length=1000, rounds=1, LIMIT_REACHED>"
    bits = "00001111" * 4
    assert repr(decoder.best_guess()) == f"<Guess {bits}... (1000 bits), error_probability=1>"
    guess = spmtop.Code(prior=[1, 6, 1], p=0.1).decoder().best_guess()
    assert repr(guess) == "<Guess 10, error_probability=0.25, index=1>"


def test_every_outcome_of_the_library_has_its_own_name() -> None:
    source = (ROOT / "crates/codec/src/outcome.rs").read_text(encoding="utf-8")
    variants = re.findall(r"^    (\w+)\(Guess\),$", source, re.MULTILINE)
    assert {each.name.title().replace("_", "") for each in spmtop.Outcome} == set(variants)
