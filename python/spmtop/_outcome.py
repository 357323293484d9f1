"""What a decoder delivers."""

import enum
from dataclasses import dataclass

import numpy as np

from spmtop._types import BitArray

# The most bits of a message that a `repr` shows.
_SHOWN_BITS = 32


class Outcome(enum.Enum):
    """How a frame ended. A decoder's `accepted` says whether to use the message.

    >>> import spmtop
    >>> decoder = spmtop.Code(k=4, p=0.1, max_length=4).decoder()
    >>> decoder.receive([1, 0, 1, 1])
    >>> decoder.outcome is spmtop.Outcome.LIMIT_REACHED
    True
    """

    DECODED = "decoded"
    """A message met the error target, and passed the check if the code has one."""
    LIMIT_REACHED = "limit_reached"
    """The frame reached its length limit first. The guess may still pass the check."""
    UNUSED_INDEX = "unused_index"
    """The frame ended on an index that no message has: a detected error, within epsilon."""
    CHECK_FAILED = "check_failed"
    """A message met the error target and failed the check."""


@dataclass(frozen=True)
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
    """The probability that it is wrong, if the channel is as the decoder believes."""
    index: int | None
    """Its position in the prior, from 0, if the code has one."""
    check_holds: bool | None = None
    """Whether it passes the check, if the code has one."""

    def to_bytes(self) -> bytes:
        """The message at eight bits a byte, the highest first. Zeros pad the last byte.

        >>> import spmtop
        >>> decoder = spmtop.Code(k=8, p=0.1).decoder()
        >>> decoder.receive([0, 1, 0, 0, 0, 0, 0, 1])
        >>> decoder.best_guess().to_bytes()
        b'A'
        """
        return np.packbits(self.message).tobytes()

    def _values(self) -> tuple[object, ...]:
        return self.message.tobytes(), self.error_probability, self.index, self.check_holds

    def __eq__(self, other: object) -> bool:
        return self._values() == other._values() if isinstance(other, Guess) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._values())

    def __repr__(self) -> str:
        bits = "".join(map(str, self.message[:_SHOWN_BITS]))
        if len(self.message) > _SHOWN_BITS:
            bits += f"... ({len(self.message)} bits)"
        extras = {"index": self.index, "check_holds": self.check_holds}
        rest = "".join(f", {name}={value}" for name, value in extras.items() if value is not None)
        return f"<Guess {bits}, error_probability={self.error_probability:.3g}{rest}>"
