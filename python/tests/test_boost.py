"""A sender with a peak raises its amplitude, and a receiver that knows of none takes its frames."""

import copy
import functools
import pickle
import warnings
from dataclasses import astuple

import numpy as np
import pytest
import spmtop
from common import assert_rows_of

pytestmark = pytest.mark.filterwarnings("error")

# So tight a deadline that the boost adds much to the energy.
PLAIN = {"k": 24, "epsilon": 1e-4, "snr": 0, "max_length": 60}
BOOSTED = {**PLAIN, "peak_snr": 5}
SETTINGS = [
    BOOSTED,
    {**BOOSTED, "channel": "rayleigh", "snr": 2, "peak_snr": 8},
    # Two levels need no rounding. With a few more, a decoder rounds down more than `simulate` does.
    {**BOOSTED, "echo_levels": 2, "slot": 4, "check_bits": 4, "round_trip": 3, "max_length": 72},
]
MESSAGES = np.random.default_rng(1).integers(2, size=(4000, 24))


def air(keywords, scale=1):
    """The channel that `keywords` name, with LLRs `scale` times those for the usual amplitude."""
    noise, deviation = np.random.default_rng(2), 10 ** (-keywords["snr"] / 20)

    def channel(bits, frame, gain):
        is_fading = keywords.get("channel") == "rayleigh"
        fade = noise.rayleigh(0.5**0.5, bits.size) if is_fading else 1
        samples = noise.normal(fade * gain * (1.0 - 2.0 * bits), deviation)
        return scale * 2 * fade * samples / deviation**2

    return channel


def simulate(**keywords):
    """Rows with enough trials for the length and the energy, but not for the FER."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", spmtop.ResultWarning)
        return spmtop.simulate(**keywords)


def assert_as_simulated(keywords, lengths, energies):
    trials = 4000
    row = simulate(**keywords, trials=trials).iloc[0]
    energy = row.length * 10 ** ((row.mean_snr - row.snr) / 10)
    # In standard deviations of one frame, for the difference of the two means.
    error = (1 / len(lengths) + 1 / trials) ** 0.5
    assert abs(np.mean(lengths) - row.length) < 4 * error * np.std(lengths)
    assert abs(np.mean(energies) - energy) < 4 * error * np.std(energies)
    assert energy - row.length > 8 * error * np.std(energies)


def gains_of(encoder, decoder):
    """The gains of the rest of a frame, on a weak channel with no noise."""
    gains = []
    while (packet := encoder.packet()) is not None:
        gains.append(encoder.gain)
        encoder.feed_back(decoder.receive(1.5 * encoder.gain * (1.0 - 2.0 * packet)))
    return gains


@pytest.mark.parametrize("keywords", SETTINGS)
def test_a_plain_decoder_takes_the_frames_of_the_simulator(keywords):
    sender, channel = spmtop.SoftCode(**keywords), air(keywords)
    receiver = spmtop.SoftCode(**{**keywords, "peak_snr": None, "trust": sender.trust})
    assert (receiver.fingerprint, receiver.peak_snr) == (sender.fingerprint, None)
    lengths, energies, are_right, gains = [], [], [], set()
    for key, message in enumerate(MESSAGES[:600]):
        encoder, decoder, energy = sender.encoder(message, key=key), receiver.decoder(key=key), 0
        while (packet := encoder.packet()) is not None:
            gains.add(encoder.gain)
            energy += encoder.gain**2 * packet.size
            encoder.feed_back(decoder.receive(channel(packet, None, encoder.gain)))
        if decoder.outcome is spmtop.Outcome.DECODED:
            are_right.append(np.array_equal(decoder.best_guess().message, message))
        lengths.append(decoder.length)
        energies.append(energy)
    assert_as_simulated(keywords, lengths, energies)
    # At the target 0.06 frames are wrong on average, and over 3 once in 10^6 runs.
    assert are_right.count(False) <= 3 < are_right.count(True)
    peak = 10 ** ((sender.peak_snr - keywords["snr"]) / 20)
    assert (min(gains), max(gains)) == (1, pytest.approx(peak))


@pytest.mark.parametrize("keywords", SETTINGS)
def test_transmit_sends_the_frames_of_the_simulator(keywords):
    noisy, energies = air(keywords), np.zeros(len(MESSAGES))

    def channel(bits, frame, gain):
        np.add.at(energies, frame, gain**2)
        llrs = noisy(bits, frame, gain)
        gain[:] = 0  # the array is the channel's own
        return llrs

    result = spmtop.SoftCode(**keywords).transmit(MESSAGES, channel)
    np.testing.assert_allclose(result.energies, energies)
    assert_as_simulated(keywords, result.lengths, result.energies)
    # At the target 0.4 frames are wrong on average, and over 5 once in 10^5 runs.
    is_sure = result.error_probabilities <= keywords["epsilon"]
    assert (result.messages != MESSAGES).any(axis=1)[is_sure].sum() <= 5 < is_sure.sum()


def test_llrs_that_are_too_sure_still_get_their_warning():
    with pytest.warns(spmtop.ResultWarning, match="too sure"):
        spmtop.SoftCode(**BOOSTED).transmit(MESSAGES[:200], air(BOOSTED, scale=2))


def test_other_codes_have_a_gain_of_one():
    assert spmtop.Code(k=24, p=0.1).encoder(MESSAGES[0]).gain == 1
    for peak in None, 0:
        code = spmtop.SoftCode(**PLAIN, trust=0.8, peak_snr=peak)
        assert set(gains_of(code.encoder(MESSAGES[0]), code.decoder())) == {1}


def test_a_peak_at_the_snr_still_gives_the_channel_its_gains():
    plain, flat = (spmtop.SoftCode(**PLAIN, trust=0.8, peak_snr=peak) for peak in (None, 0))
    expected = plain.transmit(MESSAGES[:50], functools.partial(air(PLAIN), gain=1))
    for code in flat, pickle.loads(pickle.dumps(flat)):
        result = code.transmit(MESSAGES[:50], air(PLAIN))
        np.testing.assert_equal(astuple(result), astuple(expected))


def test_a_channel_with_other_arguments_is_refused():
    with pytest.raises(TypeError, match=r"frame, gain\) for a code with a peak_snr, not of \(x, y"):
        spmtop.SoftCode(**BOOSTED).transmit(MESSAGES, lambda x, y: x)
    with pytest.raises(TypeError, match=r"\(bits, frame\) for a code without a peak_snr"):
        spmtop.SoftCode(k=24).transmit(MESSAGES, air(BOOSTED))


def test_a_wrapper_is_judged_by_its_own_arguments():
    noisy = air(PLAIN)
    channel = functools.wraps(noisy)(lambda bits, frame: noisy(bits, frame, 1))
    assert spmtop.SoftCode(k=24).transmit(MESSAGES[:5], channel).decoded.all()


@pytest.mark.parametrize(
    "keywords",
    [
        *SETTINGS,
        {**BOOSTED, "feedback_snr": 10},
        {**BOOSTED, "snr": None, "channel": "rayleigh", "capacity": 0.5},
    ],
)
def test_a_copy_keeps_the_peak(keywords):
    code = spmtop.SoftCode(**keywords)
    encoder, decoder = code.encoder(MESSAGES[0]), code.decoder()
    gains = gains_of(copy.copy(encoder), copy.copy(decoder))
    assert max(gains) > 1
    for other in pickle.loads(pickle.dumps(code)), copy.deepcopy(code), eval(f"spmtop.{code!r}"):
        assert (other, repr(other)) == (code, repr(code))
        assert gains_of(other.encoder(MESSAGES[0]), other.decoder()) == gains

    encoder.feed_back(decoder.receive(1.5 * (1.0 - 2.0 * encoder.packet())))
    assert gains_of(*pickle.loads(pickle.dumps((encoder, decoder)))) == gains[1:]


def test_codes_with_other_gains_are_not_equal():
    same = {**BOOSTED, "trust": 0.8, "llr_step": 0.5}
    changes = [{}, {"peak_snr": None}, {"peak_snr": 6}, {"snr": 1}, {"channel": "rayleigh"}]
    codes = {spmtop.SoftCode(**{**same, **change}) for change in changes}
    assert (len(codes), len({code.fingerprint for code in codes})) == (len(changes), 1)
    assert spmtop.SoftCode(**same, channel="awgn") == spmtop.SoftCode(**same)


def test_simulate_and_trace_take_a_peak():
    flags = "--k 24 --epsilon 1e-4 --snr 0 --max-length 60 --peak-snr"
    table = simulate(**PLAIN, peak_snr=[3, 5], trials=200)
    assert_rows_of(f"simulate {flags} 3,5 --trials 200", table)
    assert table.peak_snr.tolist() == [3, 5]
    assert_rows_of(f"trace {flags} 5 --trial 7", spmtop.trace(**BOOSTED, trial=7))


@pytest.mark.parametrize("call", [spmtop.SoftCode, spmtop.simulate, spmtop.trace])
@pytest.mark.parametrize(
    ("change", "kind", "message"),
    [
        ({"peak_snr": -1}, ValueError, r"peak_snr.*-1"),
        ({"peak_snr": np.nan}, ValueError, r"peak_snr.*NaN"),
        ({"peak_snr": 1e9}, ValueError, r"peak_snr.*from"),
        ({"peak_snr": True}, TypeError, r"peak_snr: give a number"),
        ({"max_length": None}, ValueError, r"peak_snr.*max_length"),
        ({"snr": None, "p": 0.1}, ValueError, r"peak_snr.*Gaussian"),
        ({"snr": None, "erasure": 0.1}, ValueError, r"peak_snr.*Gaussian"),
    ],
)
def test_a_bad_peak_is_refused(call, change, kind, message):
    with pytest.raises(kind, match=message):
        call(**{**BOOSTED, **change})


def test_a_peak_needs_an_snr():
    with pytest.raises(ValueError, match=r"peak_snr.* snr"):
        spmtop.SoftCode(k=24, max_length=60, peak_snr=5)
