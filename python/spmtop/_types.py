"""What the keywords take. The extension module converts the values and checks them."""

import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, Protocol, SupportsFloat, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray


class SupportsArray(Protocol):
    def __array__(self) -> NDArray[Any]: ...


class SupportsDLPack(Protocol):
    def __dlpack__(self) -> object: ...


Tensor: TypeAlias = SupportsArray | SupportsDLPack
Number: TypeAlias = SupportsFloat
# A string is a list as the command takes it, such as "0.1:0.1:0.4".
Numbers: TypeAlias = Number | Iterable[Number] | str
Path: TypeAlias = str | os.PathLike[str]
Prior: TypeAlias = Iterable[Number] | Mapping[Any, Number] | Path
Column: TypeAlias = str | SupportsIndex
Symbols: TypeAlias = Iterable[Number] | Tensor
Message: TypeAlias = bytes | bytearray | Symbols | SupportsIndex
BitArray: TypeAlias = NDArray[np.uint8]
ChannelFunction: TypeAlias = Callable[[NDArray[np.int8], NDArray[np.int64]], ArrayLike]
TensorChannelFunction: TypeAlias = Callable[[NDArray[np.int8], NDArray[np.int64]], Tensor]
BoostedChannelFunction: TypeAlias = Callable[
    [NDArray[np.int8], NDArray[np.int64], NDArray[np.float64]], ArrayLike | Tensor
]

HardEngine: TypeAlias = Literal["levels", "groups", "dense", "packets"]
Engine: TypeAlias = Literal[HardEngine, "soft"]
Channel: TypeAlias = Literal["bsc", "awgn", "rayleigh", "bec"]
Partition: TypeAlias = Literal["top", "sed", "exhaustive"]
Stop: TypeAlias = Literal["standard", "randomized", "calibrated"]
