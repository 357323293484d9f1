"""The public names of the package."""

from spmtop._codec import Code, Decoder, Encoder, Guess, Outcome
from spmtop._errors import ContentError, ResultWarning
from spmtop._figure import Figure, plot
from spmtop._tasks import bounds, merge, simulate, trace

__all__ = [
    "Code",
    "ContentError",
    "Decoder",
    "Encoder",
    "Figure",
    "Guess",
    "Outcome",
    "ResultWarning",
    "bounds",
    "merge",
    "plot",
    "simulate",
    "trace",
]
