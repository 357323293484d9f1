"""What the two kinds of code have in common."""

from collections.abc import Iterable

from spmtop import _native
from spmtop._transmit import Transmission, transmit
from spmtop._types import (
    BoostedChannelFunction,
    ChannelFunction,
    Message,
    Number,
    Tensor,
    TensorChannelFunction,
)


class _BaseCode:
    _native: _native.Code
    # What a pickle holds and a `repr` shows, with each number in a list.
    _keywords: dict[str, object]

    def transmit(
        self,
        messages: Iterable[Message] | Tensor,
        channel: ChannelFunction | TensorChannelFunction | BoostedChannelFunction,
        *,
        key: Number = 0,
        threads: Number | None = None,
    ) -> Transmission:
        """Send a batch of frames through `channel`, with a true echo.

        Args:
            messages: A row for each frame: an array of K columns, or a list of messages.
            channel: Called once in each round as `channel(bits, frame)`, with two flat arrays.
                `bits` has the packets of all frames that are still running, as `int8` 0 and 1, and
                `frame` has the row of each. It returns a value for each bit: an LLR,
                ln(P(0)/P(1)), for a `SoftCode`, and 0 or 1 for a `Code`. A code with a `peak_snr`
                calls `channel(bits, frame, gain)`, where `gain` has the amplitude to send each bit
                with. The LLRs stay those for an amplitude of 1.
            key: The key of the first frame. The others count on from it.
            threads: By default one for each core. It changes no result.

        Warns:
            ResultWarning: If the answers mostly contradict the bits, are far too sure or do not
                suit `llr_step`, or if far more frames are wrong than the decoder expected.

        Raises:
            MemoryError: If the frames do not all fit in memory at once.

        >>> import numpy as np, spmtop
        >>> noise = np.random.default_rng(1)
        >>> messages = noise.integers(2, size=(1000, 40))
        >>> code = spmtop.Code(k=40, p=0.1, epsilon=1e-9, round_trip=10, check_bits=16)
        >>> result = code.transmit(messages, lambda bits, _: bits ^ (noise.random(bits.size) < 0.1))
        >>> bool(result.decoded.all()), np.array_equal(result.messages, messages)
        (True, True)
        """
        return transmit(self._native, messages, channel, {"key": key, "threads": threads})

    @property
    def k(self) -> int:
        """The bits in a message. With a prior, the bits that it takes to number the messages."""
        return self._native.k

    @property
    def epsilon(self) -> float:
        """The error target."""
        return self._native.epsilon

    @property
    def max_length(self) -> int:
        """The symbols after which a frame ends, decoded or not."""
        return self._native.max_length

    @property
    def check_bits(self) -> int:
        """The bits of the check that is sent with each message."""
        return self._native.check_bits

    @property
    def scramble(self) -> bool:
        """Whether each message and its check are XORed with a pad from the key."""
        return self._native.scramble

    @property
    def fingerprint(self) -> int:
        """A hash of all that the two ends must agree on, which is the same on any machine.

        Ends with different settings can accept wrong frames. Compare it, or XOR it into every key.
        """
        return self._native.fingerprint

    def __getstate__(self) -> dict[str, object]:
        return self._keywords

    def __eq__(self, other: object) -> bool:
        return self._native == other._native if isinstance(other, _BaseCode) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __repr__(self) -> str:
        keywords = (f"{name}={_brief(value)}" for name, value in self._keywords.items())
        return f"{type(self).__name__}({', '.join(keywords)})"


def _brief(value: object) -> str:
    if not isinstance(value, list):
        return repr(value)
    return repr(value[0]).removesuffix(".0") if len(value) == 1 else f"<{len(value)} weights>"
