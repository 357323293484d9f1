"""A batch of frames through the caller's channel.

The loop is here, not in Rust, so that the channel runs as any Python call does: its exceptions and
Ctrl-C need no passing on.
"""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spmtop import _native
from spmtop._reporter import Reporter
from spmtop._tensors import as_array, is_tensor, readable
from spmtop._types import BitArray


@dataclass(frozen=True, eq=False)
class Transmission:
    """What `transmit` delivered: arrays with an entry for each frame.

    >>> import spmtop
    >>> result = spmtop.Code(k=3, p=0.1).transmit([[1, 0, 1], [0, 1, 1]], lambda bits, frame: bits)
    >>> result.messages.tolist(), result.decoded.tolist()
    ([[1, 0, 1], [0, 1, 1]], [True, True])
    """

    messages: BitArray
    """The decoder's best guesses, with K bits in each row."""
    decoded: NDArray[np.bool_]
    """Whether the frame was handed over as good, as a decoder's `accepted` says."""
    lengths: NDArray[np.int64]
    """Its symbols."""
    rounds: NDArray[np.int64]
    """Its packets."""
    error_probabilities: NDArray[np.float64]
    """The probability that its guess is wrong, if the channel is as the decoder believes."""
    energies: NDArray[np.float64] = None  # type: ignore[assignment]
    """The sum of its symbols' squared gains. Without a `peak_snr` it is the length."""

    # Callers and pickles of release 0.4.0 give no energies.

    def __post_init__(self) -> None:
        if self.energies is None:
            object.__setattr__(self, "energies", np.array(self.lengths, np.float64))

    def __setstate__(self, fields: dict[str, object]) -> None:
        vars(self).update(fields)
        self.__post_init__()

    def __repr__(self) -> str:
        frames, k = self.messages.shape
        mean = f", mean length {self.lengths.mean():.1f}" if frames else ""
        return f"<Transmission of {frames} frames, k={k}, {self.decoded.sum()} decoded{mean}>"


def transmit(
    code: _native.Code,
    messages: object,
    channel: Callable[..., object],
    keywords: dict[str, object],
) -> Transmission:
    _check_arguments(channel, has_peak=code.boost_channel is not None)
    batch = code.batch(_rows(messages), keywords)
    convert: Callable[[NDArray[Any]], object] = _as_floats if code.is_soft else _as_bits
    rounds = 0
    while not batch.is_finished:
        bits, frame = batch.packets()
        shape, gain = bits.shape, batch.boost()
        answer = channel(bits, frame) if gain is None else channel(bits, frame, gain)
        array = as_array(answer)
        if array.shape != shape:
            kind, found = (ValueError, array.shape) if array.ndim else (TypeError, answer)
            raise kind(f"channel: return an array of the shape of bits, {shape}, not {found!r:.60}")
        batch.receive(convert(array))

        # A wrong sign makes frames very long, so the warning must not wait for their end.
        rounds += 1
        is_due = rounds.bit_count() == 1 or batch.is_finished
        if is_due and (warning := batch.warning()) is not None:
            Reporter().warning(warning)
    return Transmission(*batch.finish())


def _check_arguments(channel: object, *, has_peak: bool) -> None:
    """Refuses a channel that cannot take what the code will call it with."""
    names = ["bits", "frame", "gain"] if has_peak else ["bits", "frame"]
    wanted = (
        f"channel: give a function of ({', '.join(names)}) "
        f"for a code {'with' if has_peak else 'without'} a peak_snr"
    )
    if not callable(channel):
        raise TypeError(f"{wanted}, not {channel!r:.60}")
    try:
        signature = inspect.signature(channel, follow_wrapped=False)
    except (TypeError, ValueError):
        # A compiled function may not tell its arguments.
        return
    try:
        signature.bind(*names)
    except TypeError:
        raise TypeError(f"{wanted}, not of ({', '.join(signature.parameters)})") from None


def _rows(messages: object) -> object:
    if isinstance(messages, list | tuple):
        return [readable(message) for message in messages]
    if not is_tensor(messages):
        return messages
    array = as_array(messages)
    if array.ndim != 2:
        return array
    bits = _as_bits(array)
    return list(array) if bits is array else bits


# These two give the form that the extension module reads at once. Any other array stays as it is,
# and is read value by value, which finds the one to complain of.


def _as_bits(array: NDArray[Any]) -> NDArray[Any]:
    if type(array) is np.ndarray and array.dtype.kind in "biuf":
        # Before NumPy 1.25, `==` hides a MemoryError and gives False.
        ones = np.equal(array, 1)
        if (ones | np.equal(array, 0)).all():
            return np.asarray(ones).view(np.uint8)
    return array


def _as_floats(array: NDArray[Any]) -> NDArray[Any]:
    return array.astype(np.float64, copy=False) if array.dtype.kind in "iuf" else array
