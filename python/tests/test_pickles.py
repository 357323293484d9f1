"""Ends that another release has pickled."""

import base64
import json
import pickle
from pathlib import Path

import numpy as np
import pytest
import spmtop

LINES = (Path(__file__).parent / "release_0_4/ends.jsonl").read_text().splitlines()
FRAMES = [json.loads(line) for line in LINES]


def state(encoder, decoder):
    guess = decoder.best_guess()
    return [repr(encoder), repr(decoder), guess.to_bytes().hex(), guess.error_probability]


@pytest.mark.parametrize("is_pickled_again", [False, True])
@pytest.mark.parametrize("frame", FRAMES, ids=lambda frame: frame["saved"][0]["state"][0])
def test_a_pickle_of_release_0_4_goes_on_as_it_did_there(frame, is_pickled_again):
    for saved in frame["saved"]:
        encoder, decoder = pickle.loads(base64.b64decode(saved["pickle"]))
        assert state(encoder, decoder) == saved["state"]
        for packet in frame["packets"][saved["rounds"] :]:
            if is_pickled_again:
                encoder, decoder = pickle.loads(pickle.dumps((encoder, decoder)))
            assert "".join(map(str, encoder.packet())) == packet["sent"]
            for refused in packet["received"] * 2, [*packet["received"][1:], np.nan]:
                with pytest.raises(ValueError, match=r"^(llrs|received): "):
                    decoder.receive(refused)
            echo = decoder.receive(packet["received"])
            assert (echo and echo.hex()) == packet["echo"]
            if frame["by_digits"]:
                encoder.feed_back_digits(decoder.last_digits)
            else:
                encoder.feed_back(echo or packet["received"])
        assert state(encoder, decoder) == frame["saved"][-1]["state"]


def test_a_new_pickle_holds_steps_and_no_llrs():
    first, second = (spmtop.SoftCode(k=4).decoder() for _ in range(2))
    assert first.receive([1.06, -2.1, 0, 3.13]) == second.receive([1.07, -2.11, 0, 3.14])
    assert first.__getstate__()["packets"] == second.__getstate__()["packets"]


@pytest.mark.parametrize("version", [2, 0, "1", None])
def test_an_unknown_version_is_refused(version):
    code = spmtop.SoftCode(k=4)
    for end in code.decoder(), code.encoder([0, 1, 1, 0]):
        with pytest.raises(ValueError, match=f"pickle: this end has version {version!r}"):
            end.__setstate__({**end.__getstate__(), "version": version})


def test_a_transmission_of_release_0_4_has_its_lengths_as_energies():
    result = spmtop.Code(k=3, p=0.1).transmit([[1, 0, 1]], lambda bits, frame: bits)
    del vars(result)["energies"]
    for old in spmtop.Transmission(**vars(result)), pickle.loads(pickle.dumps(result)):
        assert old.energies.tolist() == result.lengths.tolist()
