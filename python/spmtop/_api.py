"""The public names of the package."""

from spmtop._codec import Code
from spmtop._ends import Decoder, Encoder, SoftDecoder, SoftEncoder
from spmtop._errors import ContentError, ResultWarning
from spmtop._figure import Figure, plot
from spmtop._outcome import Guess, Outcome
from spmtop._soft_code import SoftCode
from spmtop._tasks import bounds, merge, simulate, trace
from spmtop._transmit import Transmission

__all__ = [
    "Code",
    "ContentError",
    "Decoder",
    "Encoder",
    "Figure",
    "Guess",
    "Outcome",
    "ResultWarning",
    "SoftCode",
    "SoftDecoder",
    "SoftEncoder",
    "Transmission",
    "bounds",
    "merge",
    "plot",
    "simulate",
    "trace",
]
