"""The arrays of other libraries, as NumPy's."""

from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray


def is_tensor(value: object) -> bool:
    return any(hasattr(value, name) for name in ("__array__", "__dlpack__", "tolist"))


def as_array(value: object) -> NDArray[Any]:
    """NumPy cannot view a tensor that has a gradient, a type of its own or memory on a device."""
    if not hasattr(value, "tolist"):
        if hasattr(value, "__dlpack__") and not hasattr(value, "__array__"):
            return np.from_dlpack(value)
        return np.asanyarray(value)
    with suppress(TypeError, RuntimeError):
        if hasattr(value, "__array__"):
            return np.asanyarray(value)
    array: NDArray[Any] = np.asanyarray(value.tolist())
    return array


def readable(value: object) -> object:
    """`value` as the extension module can read it, which knows a tensor only by `tolist`."""
    return as_array(value) if not hasattr(value, "tolist") and is_tensor(value) else value
