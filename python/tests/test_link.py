"""What a deployed link needs: safe inputs, saved ends, a short echo, and honest warnings."""

import pickle
import re
import subprocess
import sys
import warnings

import numpy as np
import pytest
import spmtop

MESSAGES = np.random.default_rng(0).integers(2, size=(3000, 100))


def gaussian(scale=1.0):
    noise = np.random.default_rng(1)
    return lambda bits, frame=None: scale * 2 * noise.normal(1.0 - 2.0 * bits)


def python(program):
    return subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)


@pytest.mark.parametrize("other", ["u1", "i4", "f8"])
@pytest.mark.parametrize("stride", [1, -1, 3])
def test_a_field_of_a_record_array_is_read_as_it_is(other, stride):
    records = np.zeros(8 * abs(stride), [("time", other), ("llr", "f8"), ("bit", "u1")])[::stride]
    message = [1, 1, 0, 1, 0, 0, 0, 1]
    records["bit"], records["llr"] = message, 20 - 40 * np.array(message)
    soft, hard = spmtop.SoftCode(k=8), spmtop.Code(k=8, p=0.1)
    for decoder, field in [(soft.decoder(), "llr"), (hard.decoder(), "bit")]:
        decoder.receive(records[field])
        assert decoder.best_guess().message.tolist() == message
    assert soft.encoder(records["bit"]).packet().tolist() == message
    result = soft.transmit(records["bit"][None], lambda bits, frame: records["llr"])
    assert result.messages.tolist() == [message]


class Tensor:
    """As one of PyTorch that has a gradient."""

    def __init__(self, array):
        self.ndim, self.tolist = array.ndim, array.tolist

    def __array__(self, *args, **keywords):
        raise RuntimeError("detach it first")


def test_transmit_takes_every_tensor_that_receive_takes():
    code, channel = spmtop.SoftCode(k=100, epsilon=1e-9), gaussian()
    code.decoder().receive(Tensor(channel(MESSAGES[0])))
    result = code.transmit(Tensor(MESSAGES[:5]), lambda bits, frame: Tensor(channel(bits)))
    assert np.array_equal(result.messages, MESSAGES[:5])


class OnlyArray:
    def __init__(self, array):
        self._array = array

    def __array__(self, *args, **keywords):
        return self._array


class OnlyDLPack:
    def __init__(self, array):
        self._array = array

    def __dlpack__(self, **keywords):
        return self._array.__dlpack__(**keywords)

    def __dlpack_device__(self):
        return self._array.__dlpack_device__()


@pytest.mark.parametrize("wrap", [OnlyArray, OnlyDLPack])
def test_a_tensor_needs_only_one_of_the_two_protocols(wrap):
    soft, hard = spmtop.SoftCode(k=100, echo_levels=3), spmtop.Code(k=100, p=0.1)
    message, llrs = MESSAGES[0], 9.0 - 18.0 * MESSAGES[0]
    for decoder, received in [(hard.decoder(), message), (soft.decoder(), llrs)]:
        decoder.receive(wrap(received))
        assert np.array_equal(decoder.best_guess().message, message)
    by_bits, by_digits = hard.encoder(wrap(message)), soft.encoder(wrap(message))
    by_bits.feed_back(wrap(message))
    by_digits.feed_back_digits(wrap(decoder.last_digits))
    assert (by_bits.rounds, by_digits.rounds) == (1, 1)
    for messages in wrap(MESSAGES[:5]), [wrap(row) for row in MESSAGES[:5]]:
        result = soft.transmit(messages, lambda bits, frame: wrap(9.0 - 18.0 * bits))
        assert np.array_equal(result.messages, MESSAGES[:5])
    with pytest.raises(TypeError, match=r"llrs: .*flat array"):
        soft.decoder().receive(wrap(llrs.reshape(10, 10)))


@pytest.mark.parametrize(
    "code",
    [
        spmtop.SoftCode(k=100, check_bits=8, scramble=True),
        spmtop.SoftCode(k=100, epsilon=1e-30, llr_step=3),
        spmtop.SoftCode(k=100, snr=-1, feedback_snr=22, slot=4),
        spmtop.Code(k=100, p=0.16, round_trip=3, scramble=True),
        spmtop.Code(prior=[3, 1, 0, 2], p=0.16),
    ],
    ids=repr,
)
def test_an_end_that_is_pickled_at_any_packet_goes_on_alike(code):
    is_soft, channel = isinstance(code, spmtop.SoftCode), gaussian()
    message, key = MESSAGES[0] if code.k == 100 else 3, 2**64 - 1
    encoder, decoder = code.encoder(message, key=key), code.decoder(key=key)
    while True:
        sender, receiver = pickle.loads(pickle.dumps((encoder, decoder)))
        assert (repr(sender), repr(receiver)) == (repr(encoder), repr(decoder))
        if (packet := encoder.packet()) is None:
            break
        assert np.array_equal(sender.packet(), packet)
        received = channel(packet) if is_soft else channel(packet) < 0
        echo = decoder.receive(iter(received))
        assert receiver.receive(received) == echo
        encoder.feed_back(echo if is_soft else received)
    assert receiver.accepted
    assert (sender.verdict, sender.rounds) == (True, receiver.rounds)
    assert pickle.loads(pickle.dumps(code)).fingerprint == code.fingerprint


def test_a_link_can_carry_the_digits_or_the_compact_echo():
    code, channel = spmtop.SoftCode(k=100, echo_levels=3, check_bits=16), gaussian()
    assert (code.echo_levels, code.llr_step, code.slot, code.scramble) == (3, 3.46, 1, False)
    by_digits, by_bytes = code.encoder(MESSAGES[0]), code.encoder(MESSAGES[0])
    decoder = code.decoder()
    assert (decoder.last_echo, decoder.last_digits) == (None, None)
    while (packet := by_digits.packet()) is not None:
        assert np.array_equal(by_bytes.packet(), packet)
        echo = decoder.receive(channel(packet))
        assert echo == decoder.last_echo
        by_bytes.feed_back(echo)
        by_digits.feed_back_digits(decoder.last_digits)
        by_digits = pickle.loads(pickle.dumps(by_digits))
    assert (len(echo), by_bytes.verdict, by_digits.verdict) == (4, True, True)
    assert np.array_equal(decoder.best_guess().message, MESSAGES[0])


def test_after_a_wrong_digit_the_last_echo_gives_the_receivers_verdict():
    code, channel = spmtop.SoftCode(k=48, echo_levels=3, check_bits=32, scramble=True), gaussian()
    misled = 0
    for key in range(200):
        encoder, decoder = code.encoder(MESSAGES[key, :48], key=key), code.decoder(key=key)
        while (packet := encoder.packet()) is not None and decoder.packet_length == len(packet):
            decoder.receive(channel(packet))
            digits = decoder.last_digits
            digits[0] = (digits[0] + (decoder.rounds == 1)) % 3
            encoder.feed_back_digits(digits)
        misled += bool(encoder.verdict) and not decoder.accepted
        if packet is None or decoder.outcome is not None:
            encoder.feed_back(decoder.last_echo)
            assert pickle.loads(pickle.dumps(encoder)).verdict is decoder.accepted
        assert bool(encoder.verdict) is decoder.accepted
    assert misled > 10


def run_ends(code, channel):
    """Both ends after one frame, and the warnings that they gave."""
    encoder, decoder = code.encoder(MESSAGES[0, : code.k]), code.decoder()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        while (packet := encoder.packet()) is not None:
            encoder.feed_back(decoder.receive(channel(packet)))
    assert all(warning.category is spmtop.ResultWarning for warning in caught)
    return encoder, decoder, [str(warning.message) for warning in caught]


@pytest.mark.parametrize("share_of_step", [0.95, 0.01])
def test_both_ends_warn_once_of_a_step_that_erases_nearly_everything(share_of_step):
    code = spmtop.SoftCode(k=100, echo_levels=3)
    llr = share_of_step * code.llr_step * np.log(2)
    encoder, decoder, [of_decoder, of_encoder] = run_ends(code, lambda bits: llr * (1 - 2.0 * bits))
    assert min(encoder.erased_share, decoder.erased_share) > 0.98
    assert re.match("rounding erases.*llr_step", of_decoder)
    assert re.match("the frame failed.*llr_step", of_encoder)


@pytest.mark.parametrize(
    ("erasure", "limit"), [(0.3, None), (0.995, None), (0.9, 1000), (0.99, 100)]
)
def test_an_erasure_channel_sets_off_no_warning(erasure, limit):
    code = spmtop.SoftCode(k=100, erasure=erasure, echo_levels=3, max_length=limit, trust=1)
    noise = np.random.default_rng(1)

    def channel(bits):
        return np.where(noise.random(bits.size) < erasure, 0, np.inf * (1 - 2.0 * bits))

    _, decoder, caught = run_ends(code, channel)
    assert caught == []
    deviation = (erasure * (1 - erasure) / decoder.length) ** 0.5
    assert decoder.erased_share == pytest.approx(erasure, abs=4 * deviation)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: spmtop.SoftCode(k=8, echo_levels=4), "echo_levels: .*odd number.*not 4"),
        (lambda: spmtop.SoftCode(k=8, slot=0), "slot: .*from 1 to 65535.*not 0"),
        (lambda: spmtop.SoftCode(k=8, slot=8, max_length=20), "max_length: .*such as 16"),
        (lambda: spmtop.SoftCode(k=8, feedback_snr=20), "feedback_snr: .*needs a channel"),
        (lambda: spmtop.Code(prior=[1, 2], p=0.1, scramble=True), "scramble: .*equally likely"),
        (
            lambda: spmtop.SoftCode(k=1, echo_levels=3).encoder([0]).feed_back_digits([3]),
            "digits: .*from 0 to 2, not 3",
        ),
    ],
)
def test_bad_settings_are_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_zeros_on_a_z_channel_need_scrambling_and_their_llrs_are_not_too_sure():
    noise, zeros = np.random.default_rng(1), np.zeros((20, 1000), int)

    def z_channel(bits, frame):
        return np.where((bits == 0) & (noise.random(bits.size) >= 0.1), np.inf, np.log(0.1))

    settings = {"k": 1000, "epsilon": 1e-6, "check_bits": 32}
    assert spmtop.SoftCode(**settings, scramble=True).transmit(zeros, z_channel).decoded.all()
    with pytest.warns(spmtop.ResultWarning) as caught:
        spmtop.SoftCode(**settings).transmit(zeros, z_channel)
    [warning] = [str(warning.message) for warning in caught]
    assert "scramble" in warning
    assert "too sure" not in warning


def test_llrs_under_one_step_get_a_warning_that_names_it():
    with pytest.warns(spmtop.ResultWarning, match="keeps only 0%.*llr_step"):
        spmtop.SoftCode(k=4).transmit(MESSAGES[:10, :4], gaussian(0.02))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        spmtop.SoftCode(k=100, echo_levels=2).transmit(MESSAGES[:300], gaussian())


def test_far_more_wrong_frames_than_expected_get_a_warning():
    noise = np.random.default_rng(1)
    gains = noise.rayleigh(0.5**0.5, len(MESSAGES))
    guessed = gains + noise.normal(0, 0.15, len(MESSAGES))

    def channel(bits, frame):
        return 2 * guessed[frame] * noise.normal(gains[frame] * (1 - 2 * bits), 0.3) / 0.1125

    with pytest.warns(spmtop.ResultWarning, match="frames were wrong where the decoder expected"):
        spmtop.SoftCode(k=100, epsilon=1e-6, max_length=600).transmit(MESSAGES, channel)


def test_codes_build_and_run_on_a_small_thread():
    run = python("""
import threading, spmtop
def work():
    for code in spmtop.SoftCode(k=64, trust=0.8), spmtop.Code(k=64, p=0.1, round_trip=1):
        decoder = code.decoder()
        decoder.receive(code.encoder(bytes(8)).packet())
        print(decoder.best_guess().message.sum())
threading.stack_size(128 << 10)
thread = threading.Thread(target=work)
spmtop.Code, thread.start(), thread.join()
""")
    assert (run.returncode, run.stdout.split()) == (0, ["0", "0"]), run.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="it reads the size of the process from /proc")
def test_a_batch_that_does_not_fit_raises_memory_error():
    run = python("""
import resource, numpy as np, spmtop
code, channel = spmtop.SoftCode(k=100), lambda bits, frame: 2 * np.random.normal(1 - 2 * bits)
code.transmit(np.zeros((10, 100), np.uint8), channel, threads=2)
size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (size + 400_000_000,) * 2)
for frames in 10**9, 10**6, 30_000, 10:
    try:
        code.transmit(np.broadcast_to(np.uint8(0), (frames, 100)), channel, threads=2)
        print("sent")
    except MemoryError:
        print("refused")
""")
    assert (run.returncode, run.stdout.split()) == (0, [*["refused"] * 3, "sent"]), run.stderr
