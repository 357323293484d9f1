"""The two ends of one frame."""

from typing import TYPE_CHECKING, Any, Generic, TypeVar, cast

from spmtop import _native
from spmtop._outcome import Guess, Outcome
from spmtop._reporter import Reporter
from spmtop._saved import restore, save
from spmtop._tensors import readable
from spmtop._types import BitArray, Symbols

if TYPE_CHECKING:
    from typing_extensions import Self

    from spmtop._base_code import _BaseCode

_Native = TypeVar("_Native", _native.Encoder, _native.Decoder)

# A sender sees no LLRs, so it cannot tell the step's erasures from the channel's. It warns only of
# a failed frame with more of them than a default limit allows for, and with too many symbols for
# that to be chance.
_HOPELESS_SHARE = 0.98
_LEAST_LIMIT = 1000
_ADVICE = "choose an llr_step that suits the usual size of the LLRs in bits"


class _End(Generic[_Native]):
    def __init__(self, native: _Native) -> None:
        self._native: _Native = native
        self._code: object = None

    def _of(self, code: object) -> "Self":
        """Notes the code that made this end, which a pickle needs."""
        self._code = code
        return self

    @property
    def rounds(self) -> int:
        """The packets taken so far, and so the number of the next one, from 0."""
        return self._native.rounds

    @property
    def flips(self) -> int | None:
        """Once the frame has ended, the symbols that arrived wrong. A decoder goes by its guess."""
        return self._native.flips

    def __copy__(self) -> "Self":
        return type(self)(self._native.copy())._of(self._code)

    def __deepcopy__(self, memo: object) -> "Self":
        return self.__copy__()

    def __getstate__(self) -> dict[str, Any]:
        return save(self._native, self._code)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._native, self._code = cast(_Native, restore(state)), state["code"]


class _Sender(_End[_native.Encoder]):
    def packet(self) -> BitArray | None:
        """All that can be sent before the next echo is needed, or `None` once the frame has ended.

        >>> import spmtop
        >>> spmtop.Code(k=3, p=0.1).encoder([1, 1, 0]).packet()
        array([1, 1, 0], dtype=uint8)
        """
        return self._native.packet()

    @property
    def gain(self) -> float:
        """The amplitude to send `packet` with. It is 1 unless the code has a `peak_snr`."""
        return self._native.gain

    @property
    def verdict(self) -> bool | None:
        """Once the frame has ended, whether a decoder that echoed truly accepted this message.

        With `echo_levels`, the last echo's bytes say only whether it accepted a message. Bits and
        digits have no checksum, and after a wrong one the verdict means nothing: see
        `SoftEncoder.feed_back_digits`.
        """
        return self._native.verdict

    def __repr__(self) -> str:
        packet = self.packet()
        state = f"verdict={self.verdict}" if packet is None else f"packet_length={packet.size}"
        return f"<{type(self).__name__} k={self._native.k}, {state}>"


class _Receiver(_End[_native.Decoder]):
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
    def accepted(self) -> bool:
        """Whether to use the guess: it was decoded, or it passed the check at the length limit."""
        return self._native.accepted

    @property
    def packet_length(self) -> int:
        """The symbols in the next packet, or 0 once the frame has ended."""
        return self._native.packet_length

    @property
    def length(self) -> int:
        """The symbols received so far."""
        return self._native.length

    def __repr__(self) -> str:
        outcome = self.outcome
        state = f"packet_length={self.packet_length}" if outcome is None else outcome.name
        progress = f"length={self.length}, rounds={self.rounds}"
        return f"<{type(self).__name__} k={self._native.k}, {progress}, {state}>"


class Encoder(_Sender):
    """The sending end of one frame, from `Code.encoder`. A copy or pickle goes on alone.

    >>> import spmtop
    >>> encoder, sent = spmtop.Code(k=8, p=0.1).encoder(b"A"), []
    >>> while (packet := encoder.packet()) is not None:
    ...     sent += packet.tolist()
    ...     encoder.feed_back(packet)  # it arrived as sent
    >>> sent  # the message, then its confirmation
    [0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0]
    """

    def feed_back(self, received: Symbols) -> None:
        """Take the packet as the decoder received it. One that is refused changes nothing.

        >>> import spmtop
        >>> spmtop.Code(k=3, p=0.1).encoder([1, 1, 0]).feed_back([1, 2, 0])
        Traceback (most recent call last):
        ValueError: received: give 0 or 1 at position 1, not 2
        """
        self._native.feed_back(readable(received))


class Decoder(_Receiver):
    """The receiving end of one frame, from `Code.decoder`. A copy or pickle goes on alone.

    >>> import spmtop
    >>> decoder = spmtop.Code(k=8, p=0.1).decoder()
    >>> while decoder.outcome is None:
    ...     decoder.receive([0] * decoder.packet_length)
    >>> decoder
    <Decoder k=8, length=12, rounds=5, DECODED>
    """

    def receive(self, received: Symbols) -> None:
        """Take one packet of `packet_length` symbols. One that is refused changes nothing.

        >>> import spmtop
        >>> spmtop.Code(k=3, p=0.1).decoder().receive([True, False])
        Traceback (most recent call last):
        ValueError: received: the packet must have 3 symbols, not 2
        """
        self._native.receive(readable(received))


class SoftEncoder(_Sender):
    """The sending end of one frame, from `SoftCode.encoder`. A copy or pickle goes on alone.

    >>> import spmtop
    >>> spmtop.SoftCode(k=8, check_bits=16).encoder(b"A")
    <SoftEncoder k=8, packet_length=24>
    """

    def feed_back(self, echo: bytes | bytearray) -> None:
        """Take the decoder's echo of the last packet.

        One that is damaged, repeated, out of order or of another key is refused, and changes
        nothing. A `ResultWarning` tells of a long frame that failed with nearly all symbols erased.

        >>> import spmtop
        >>> code = spmtop.SoftCode(k=3)
        >>> encoder = code.encoder([1, 1, 0])
        >>> encoder.feed_back(code.decoder().receive([-2.5, -0.4, 3.1]))
        """
        had_ended = self.verdict is not None
        self._native.feed_back(echo)
        if not had_ended:
            self._warn_of_erasures()

    def feed_back_digits(self, digits: Symbols) -> None:
        """Take the decoder's `last_digits`, which the link has carried in a way of its own.

        They have no checksum. After a wrong one, only a check keeps the decoder from a wrong
        message, and `verdict` is often true though it has accepted nothing. So end on the decoder's
        own word: give its `last_echo` to `feed_back`, whether or not the frame has ended here. The
        message is delivered only if that is not refused, and `verdict` is then true.

        >>> import spmtop
        >>> encoder = spmtop.SoftCode(k=3, echo_levels=3).encoder([1, 1, 0])
        >>> encoder.feed_back_digits([0, 1, 2])
        """
        self._native.feed_back_digits(readable(digits))
        self._warn_of_erasures()

    @property
    def erased_share(self) -> float:
        """The decoder's `erased_share`, as far as its echoes have told."""
        return self._native.erased_share

    def _warn_of_erasures(self) -> None:
        is_long = cast("_BaseCode", self._code).max_length >= _LEAST_LIMIT
        if self.verdict is False and is_long and self.erased_share >= _HOPELESS_SHARE:
            Reporter().warning(
                "the frame failed, and nearly all its symbols were erased; unless the channel did "
                f"that, {_ADVICE}"
            )


class SoftDecoder(_Receiver):
    """The receiving end of one frame, from `SoftCode.decoder`. A copy or pickle goes on alone.

    >>> import spmtop
    >>> spmtop.SoftCode(k=8).decoder()
    <SoftDecoder k=8, length=0, rounds=0, packet_length=8>
    """

    def receive(self, llrs: Symbols) -> bytes:
        """Take `packet_length` LLRs, each ln(P(0)/P(1)), and return the echo for the encoder.

        Zero and infinite LLRs are allowed. A packet that is refused changes nothing. A
        `ResultWarning` says so if `llr_step` erases nearly all the LLRs that are not 0.

        >>> import spmtop
        >>> decoder = spmtop.SoftCode(k=3).decoder()
        >>> echo = decoder.receive([-2.5, -0.4, 3.1])
        >>> decoder.best_guess().message
        array([1, 1, 0], dtype=uint8)
        """
        has_warned = self._native.step_erases_nearly_all
        self._native.receive(readable(llrs))
        if self._native.step_erases_nearly_all and not has_warned:
            Reporter().warning(
                f"rounding erases nearly all the LLRs, so frames are far too long; {_ADVICE}"
            )
        return cast(bytes, self.last_echo)

    @property
    def last_echo(self) -> bytes | None:
        """What `receive` last returned, to answer a sender that has repeated its packet."""
        return self._native.last_echo

    @property
    def last_digits(self) -> BitArray | None:
        """With `echo_levels`, the level of each LLR of the last packet, from 0 for the least."""
        return self._native.last_digits

    @property
    def erased_share(self) -> float:
        """The share of the symbols so far that were erased, by the channel or by rounding."""
        return self._native.erased_share
