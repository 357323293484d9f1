"""The code for a binary symmetric channel."""

from typing import cast

from spmtop import _native
from spmtop._base_code import _BaseCode
from spmtop._ends import Decoder, Encoder
from spmtop._outcome import Guess, Outcome
from spmtop._reporter import Reporter
from spmtop._tensors import readable
from spmtop._types import Column, HardEngine, Message, Number, Partition, Prior

# Pickles of release 0.2.0 look for all of these here.
__all__ = ["Code", "Guess", "Outcome"]


class Code(_BaseCode):
    """What the two ends of a binary symmetric channel agree on.

    It never changes, and it can be compared, hashed and pickled. The keywords are those of
    `simulate`, with one value each, and `scramble`.

    >>> import numpy as np, spmtop
    >>> code = spmtop.Code(k=40, p=0.1, epsilon=1e-9, round_trip=10, check_bits=16)
    >>> encoder, decoder = code.encoder(b"hello"), code.decoder()
    >>> noise = np.random.default_rng(1)
    >>> while (packet := encoder.packet()) is not None:
    ...     received = packet ^ (noise.random(packet.size) < code.p)
    ...     decoder.receive(received)
    ...     encoder.feed_back(received)
    >>> decoder.accepted, decoder.best_guess().to_bytes()
    (True, b'hello')
    """

    def __init__(
        self,
        *,
        k: Number | None = None,
        prior: Prior | None = None,
        weights: Column | None = None,
        p: Number | None = None,
        capacity: Number | None = None,
        epsilon: Number | None = None,
        engine: HardEngine | None = None,
        round_trip: Number | None = None,
        partition: Partition | None = None,
        no_systematic: bool = False,
        max_length: Number | None = None,
        check_bits: Number | None = None,
        scramble: bool = False,
    ) -> None:
        self.__setstate__({name: value for name, value in locals().items() if name != "self"})

    def encoder(self, message: Message, *, key: Number = 0) -> Encoder:
        """An encoder at the start of a frame that carries `message`.

        That is K bits, or bytes with the highest bit first and zeros after the K bits. With a prior
        it may be the position of the message, from 0. The check depends on `key`: give each frame
        its own, such as its number.

        >>> import spmtop
        >>> spmtop.Code(k=4, p=0.1).encoder(bytes([0b1011_0000])).packet().tolist()
        [1, 0, 1, 1]
        """
        return Encoder(self._native.encoder(readable(message), {"key": key}))._of(self)

    def decoder(self, *, key: Number = 0) -> Decoder:
        """A decoder at the start of a frame, which needs the encoder's `key`.

        >>> import spmtop
        >>> spmtop.Code(k=40, p=0.1).decoder().packet_length
        40
        """
        return Decoder(self._native.decoder({"key": key}))._of(self)

    @property
    def p(self) -> float:
        """The crossover probability that the code is designed for."""
        return cast(float, self._native.p)

    def __setstate__(self, keywords: dict[str, object]) -> None:
        self._native = _native.Code.hard(keywords, Reporter())
        settled = {**keywords, **self._native.numbers, "weights": None}
        self._keywords = {name: value for name, value in settled.items() if value}
