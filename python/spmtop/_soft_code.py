"""The code for any receiver that gives LLRs."""

from typing import Literal, cast

from spmtop import _native
from spmtop._base_code import _BaseCode
from spmtop._ends import SoftDecoder, SoftEncoder
from spmtop._reporter import Reporter
from spmtop._tensors import readable
from spmtop._types import Channel, Message, Number


class SoftCode(_BaseCode):
    """What the two ends agree on when the receiver gives LLRs. It needs no model of the channel.

    It never changes, and it can be compared, hashed and pickled. The keywords are those of
    `simulate`, with one value each. `scramble` XORs each message with a pad from its key, without
    which FER ≤ `epsilon` needs a symmetric channel or uniform messages.

    >>> import numpy as np, spmtop
    >>> code = spmtop.SoftCode(k=40, epsilon=1e-9, round_trip=10, check_bits=16)
    >>> encoder, decoder = code.encoder(b"hello"), code.decoder()
    >>> noise = np.random.default_rng(1)
    >>> while (packet := encoder.packet()) is not None:
    ...     samples = noise.normal(1.0 - 2.0 * packet)  # ±1 at 0 dB
    ...     encoder.feed_back(decoder.receive(2 * samples))
    >>> decoder.accepted, decoder.best_guess().to_bytes()
    (True, b'hello')

    A channel may be named, by the last five keywords. The code is then the one that `simulate` runs
    there: with a step and a length limit that suit it, the levels that `feedback_snr` allows and,
    under a deadline, the trust that a pilot run chooses. So both ends must name the same channel.

    >>> spmtop.SoftCode(k=64, snr=6).llr_step
    2.0

    With `peak_snr`, an encoder's `gain` rises when its frame runs late, up to that SNR in dB. It
    needs `max_length` and a channel with an SNR. Decoders ignore the peak, and it is no part of the
    fingerprint, but it sets the default trust. So a receiver gives the same keywords, or the
    sender's `trust` in place of the peak.

    >>> sender = spmtop.SoftCode(k=51, snr=0, max_length=153, peak_snr=5)
    >>> sender.trust
    0.8
    >>> spmtop.SoftCode(k=51, snr=0, max_length=153, trust=0.8).fingerprint == sender.fingerprint
    True
    """

    def __init__(
        self,
        *,
        k: Number,
        epsilon: Number | None = None,
        round_trip: Number | None = None,
        llr_step: Number | None = None,
        max_length: Number | None = None,
        trust: Number | Literal["auto"] | None = None,
        check_bits: Number | None = None,
        scramble: bool = False,
        echo_levels: Number | None = None,
        slot: Number | None = None,
        feedback_snr: Number | None = None,
        peak_snr: Number | None = None,
        channel: Channel | None = None,
        snr: Number | None = None,
        erasure: Number | None = None,
        p: Number | None = None,
        capacity: Number | None = None,
    ) -> None:
        self.__setstate__({name: value for name, value in locals().items() if name != "self"})

    def encoder(self, message: Message, *, key: Number = 0) -> SoftEncoder:
        """An encoder at the start of a frame, as from `Code.encoder`. Echoes depend on `key` too.

        >>> import spmtop
        >>> spmtop.SoftCode(k=4).encoder([1, 0, 1, 1], key=7).packet().tolist()
        [1, 0, 1, 1]
        """
        return SoftEncoder(self._native.encoder(readable(message), {"key": key}))._of(self)

    def decoder(self, *, key: Number = 0) -> SoftDecoder:
        """A decoder at the start of a frame, which needs the encoder's `key`.

        >>> import spmtop
        >>> spmtop.SoftCode(k=40, check_bits=16).decoder(key=7).packet_length
        56
        """
        return SoftDecoder(self._native.decoder({"key": key}))._of(self)

    @property
    def round_trip(self) -> float:
        """The wait for an echo, in symbol times, that packets are sized for."""
        return self._number("round_trip")

    @property
    def llr_step(self) -> float:
        """The step, in bits, that LLRs are rounded to."""
        return self._number("llr_step")

    @property
    def trust(self) -> float:
        """The factor on the LLRs when packets are planned. Under 1 it suits a deadline."""
        return self._number("trust")

    @property
    def echo_levels(self) -> int | None:
        """The number of values that the echo of a symbol can take, if that is limited."""
        return int(self._number("echo_levels")) if "echo_levels" in self._keywords else None

    @property
    def slot(self) -> int:
        """The number of symbols that every packet is a multiple of."""
        return int(self._number("slot")) if "slot" in self._keywords else 1

    @property
    def peak_snr(self) -> float | None:
        """The most SNR in dB that an encoder's `gain` gives a packet, if the code has a peak."""
        return self._number("peak_snr") if "peak_snr" in self._keywords else None

    def _number(self, name: str) -> float:
        return cast(list[float], self._keywords[name])[0]

    def __setstate__(self, keywords: dict[str, object]) -> None:
        self._native = _native.Code.soft(keywords, Reporter())
        channel = self._native.boost_channel
        settled = {**self._native.numbers, "scramble": self.scramble, "channel": channel}
        self._keywords = {name: settled[name] for name in keywords if settled.get(name)}
