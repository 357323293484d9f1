"""A code and its two ends, for a channel of the caller's own."""

import enum
from dataclasses import dataclass

import numpy as np

from spmtop import _native
from spmtop._reporter import Reporter
from spmtop._types import BitArray, Number, Prior, Symbols


class Outcome(enum.Enum):
    """How a frame ended.

    >>> import spmtop
    >>> decoder = spmtop.Code(k=4, p=0.1, max_length=4).decoder()
    >>> decoder.receive([1, 0, 1, 1])
    >>> decoder.outcome is spmtop.Outcome.LIMIT_REACHED
    True
    """

    DECODED = "decoded"
    """A message met the error target."""
    LIMIT_REACHED = "limit_reached"
    """The frame reached its length limit first."""
    UNUSED_INDEX = "unused_index"
    """The frame ended on an index that no message has: a detected error, within epsilon."""


@dataclass(frozen=True, eq=False)
class Guess:
    """A most likely message, and how sure the decoder is of it.

    >>> import spmtop
    >>> decoder = spmtop.Code(k=3, p=0.1).decoder()
    >>> decoder.receive([1, 0, 1])
    >>> guess = decoder.best_guess()
    >>> guess.message, round(guess.error_probability, 3)
    (array([1, 0, 1], dtype=uint8), 0.271)
    """

    message: BitArray
    """Its K bits."""
    error_probability: float
    """The probability that it is wrong, on the channel that the code is designed for."""
    index: int | None
    """Its position in the prior, from 0, if the code has one."""

    def to_bytes(self) -> bytes:
        """The message at eight bits a byte, the highest first. Zeros pad the last byte.

        >>> import spmtop
        >>> decoder = spmtop.Code(k=8, p=0.1).decoder()
        >>> decoder.receive([0, 1, 0, 0, 0, 0, 0, 1])
        >>> decoder.best_guess().to_bytes()
        b'A'
        """
        return np.packbits(self.message).tobytes()


class Encoder:
    """The sending end of one frame, from `Code.encoder`.

    >>> import spmtop
    >>> encoder, sent = spmtop.Code(k=8, p=0.1).encoder(b"A"), []
    >>> while (packet := encoder.packet()) is not None:
    ...     sent += packet.tolist()
    ...     encoder.feed_back(packet)  # it arrived as sent
    >>> sent  # the message, then its confirmation
    [0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0]
    """

    def __init__(self, native: _native.Encoder) -> None:
        self._native = native

    def packet(self) -> BitArray | None:
        """All that can be sent before the next echo is needed, or `None` once the frame has ended.

        >>> import spmtop
        >>> spmtop.Code(k=3, p=0.1).encoder([1, 1, 0]).packet()
        array([1, 1, 0], dtype=uint8)
        """
        return self._native.packet()

    def feed_back(self, received: Symbols) -> None:
        """Take the packet as the decoder received it. One that is refused changes nothing.

        >>> import spmtop
        >>> spmtop.Code(k=3, p=0.1).encoder([1, 1, 0]).feed_back([1, 2, 0])
        Traceback (most recent call last):
        ValueError: received: give 0 or 1 at position 1, not 2
        """
        self._native.feed_back(received)


class Decoder:
    """The receiving end of one frame, from `Code.decoder`.

    >>> import spmtop
    >>> decoder = spmtop.Code(k=8, p=0.1).decoder()
    >>> while decoder.outcome is None:
    ...     decoder.receive([0] * decoder.packet_length)
    >>> decoder.outcome.name, decoder.length, decoder.rounds
    ('DECODED', 12, 5)
    """

    def __init__(self, native: _native.Decoder) -> None:
        self._native = native

    def receive(self, received: Symbols) -> None:
        """Take one packet of `packet_length` symbols. One that is refused changes nothing.

        >>> import spmtop
        >>> spmtop.Code(k=3, p=0.1).decoder().receive([True, False])
        Traceback (most recent call last):
        ValueError: received: the packet must have 3 symbols, not 2
        """
        self._native.receive(received)

    def best_guess(self) -> Guess:
        """A most likely message, at any time. Each call decodes anew.

        >>> import spmtop
        >>> spmtop.Code(prior=[1, 6, 1], p=0.1).decoder().best_guess().index
        1
        """
        return Guess(*self._native.best_guess())

    @property
    def outcome(self) -> Outcome | None:
        """How the frame ended, or `None` while it goes on."""
        outcome = self._native.outcome
        return None if outcome is None else Outcome(outcome)

    @property
    def packet_length(self) -> int:
        """The symbols in the next packet, or 0 once the frame has ended."""
        return self._native.packet_length

    @property
    def length(self) -> int:
        """The symbols received so far."""
        return self._native.length

    @property
    def rounds(self) -> int:
        """The packets received so far."""
        return self._native.rounds


class Code:
    """What the two ends of a link agree on. It never changes, and it can be pickled.

    The keywords are those of `simulate`, with one value each.

    >>> import numpy as np, spmtop
    >>> code = spmtop.Code(k=40, p=0.1, epsilon=1e-9, round_trip=10)
    >>> encoder, decoder = code.encoder(b"hello"), code.decoder()
    >>> noise = np.random.default_rng(1)
    >>> while (packet := encoder.packet()) is not None:
    ...     received = packet ^ (noise.random(packet.size) < code.p)
    ...     decoder.receive(received)
    ...     encoder.feed_back(received)
    >>> decoder.best_guess().to_bytes()
    b'hello'
    """

    def __init__(
        self,
        *,
        k: Number | None = None,
        prior: Prior | None = None,
        weights: str | int | None = None,
        p: Number | None = None,
        capacity: Number | None = None,
        epsilon: Number | None = None,
        engine: str | None = None,
        round_trip: Number | None = None,
        partition: str | None = None,
        no_systematic: bool = False,
        max_length: Number | None = None,
    ) -> None:
        self.__setstate__({name: value for name, value in locals().items() if name != "self"})

    def encoder(self, message: bytes | bytearray | Symbols | int) -> Encoder:
        """An encoder at the start of a frame that carries `message`.

        That is K bits, or bytes with the highest bit first and zeros after the K bits. With a prior
        it may be the position of the message, from 0.

        >>> import spmtop
        >>> spmtop.Code(k=4, p=0.1).encoder(bytes([0b1011_0000])).packet().tolist()
        [1, 0, 1, 1]
        """
        return Encoder(self._native.encoder(message))

    def decoder(self) -> Decoder:
        """A decoder at the start of a frame.

        >>> import spmtop
        >>> spmtop.Code(k=40, p=0.1).decoder().packet_length
        40
        """
        return Decoder(self._native.decoder())

    @property
    def k(self) -> int:
        """The bits in a message. With a prior, the bits that it takes to number the messages."""
        return self._native.k

    @property
    def p(self) -> float:
        """The crossover probability that the code is designed for."""
        return self._native.p

    @property
    def epsilon(self) -> float:
        """The error target."""
        return self._native.epsilon

    @property
    def max_length(self) -> int:
        """The symbols after which a frame ends, decoded or not."""
        return self._native.max_length

    def __getstate__(self) -> dict[str, object]:
        return self._keywords

    def __setstate__(self, keywords: dict[str, object]) -> None:
        self._native = _native.Code(keywords, Reporter())
        settled = {**keywords, **self._native.numbers, "weights": None}
        self._keywords = {name: value for name, value in settled.items() if value}

    def __repr__(self) -> str:
        keywords = (f"{name}={_brief(value)}" for name, value in self._keywords.items())
        return f"Code({', '.join(keywords)})"


def _brief(value: object) -> str:
    if not isinstance(value, list):
        return repr(value)
    return repr(value[0]).removesuffix(".0") if len(value) == 1 else f"<{len(value)} weights>"
