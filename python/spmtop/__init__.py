"""Variable-length coding with noiseless feedback, for hard decisions and for LLRs.

`simulate`, `bounds`, `trace`, `merge` and `plot` are the subcommands of `spmtop`, with its flags
as keywords. `Code` and `SoftCode` send frames through a channel of your own.

>>> import spmtop
>>> table = spmtop.simulate(k=[10, 99], capacity=0.5, trials=1e4)
>>> table.rate.round(2).tolist()
[0.43, 0.49]
"""

import importlib
import typing

from spmtop import _native

__version__: str = _native.VERSION

if typing.TYPE_CHECKING:
    from spmtop._api import *  # noqa: F403
else:
    # The names load on first use, so that the command starts without pandas.

    def __getattr__(name: str) -> object:
        if name == "__all__" or not name.startswith("_"):
            api = importlib.import_module("spmtop._api")
            if name == "__all__" or name in api.__all__:
                return getattr(api, name)
        raise AttributeError(f"module 'spmtop' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__getattr__("__all__"), *(name for name in globals() if name.startswith("__"))]
