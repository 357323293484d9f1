"""What the keywords take. The extension module converts the values and checks them."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, SupportsFloat, TypeAlias

import numpy as np
from numpy.typing import NDArray

Number: TypeAlias = SupportsFloat
# A string is a list as the command takes it, such as "0.1:0.1:0.4".
Numbers: TypeAlias = Number | Iterable[Number] | str
Path: TypeAlias = str | os.PathLike[str]
Prior: TypeAlias = Iterable[Number] | Mapping[Any, Number] | Path
Symbols: TypeAlias = Iterable[Number]
BitArray: TypeAlias = NDArray[np.uint8]
