"""The subcommands that make tables. A keyword of `None` takes the command's default."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import closing
from typing import Literal

import pandas as pd

from spmtop import _native
from spmtop._reporter import Reporter
from spmtop._table import to_frame
from spmtop._types import Channel, Column, Engine, Number, Numbers, Partition, Path, Prior, Stop


def simulate(
    *,
    k: Numbers | None = None,
    prior: Prior | None = None,
    weights: Column | None = None,
    channel: Channel | Iterable[Channel] | None = None,
    p: Numbers | None = None,
    snr: Numbers | None = None,
    erasure: Numbers | None = None,
    capacity: Numbers | None = None,
    epsilon: Numbers | None = None,
    engine: Engine | Iterable[Engine] | None = None,
    round_trip: Numbers | None = None,
    partition: Partition | None = None,
    no_systematic: bool = False,
    stop: Stop | Iterable[Stop] | None = None,
    actual_p: Numbers | None = None,
    max_length: Numbers | None = None,
    peak_snr: Numbers | None = None,
    check_bits: Numbers | None = None,
    llr_step: Numbers | None = None,
    echo_levels: Numbers | None = None,
    feedback_snr: Numbers | None = None,
    slot: Numbers | None = None,
    trust: Numbers | Iterable[Number | Literal["auto"]] | None = None,
    seed: Numbers | None = None,
    threads: Number | None = None,
    trials: Number | None = None,
    precision: Number | None = None,
    max_errors: Number | None = None,
    max_time: Number | str | None = None,
    shard: tuple[int, int] | str | None = None,
    output: Path | None = None,
    quiet: bool = False,
) -> pd.DataFrame:
    """Send random messages through the noisy channel: a row for each combination of the lists.

    A list is a number, a sequence, a range, an array, or text such as "10:10:100". Give one of `k`
    and `prior`, and one of `p`, `snr`, `erasure` and `capacity`. `spmtop simulate --help` has the
    defaults.

    Args:
        k: Message sizes in bits.
        prior: A weight for each message: a sequence, a dict, a Series or the path of a file.
        weights: The column of that file that holds the weights, by name or by position from 1.
        channel: "bsc", "awgn", "rayleigh" or "bec", or several. The last three imply "soft".
        p: Crossover probabilities.
        snr: Signal-to-noise ratios in dB, as 1/σ² for inputs of ±1. They imply "awgn".
        erasure: Erasure probabilities. They imply "bec".
        capacity: Capacities in bits per symbol.
        epsilon: Error targets.
        engine: "levels", "packets", "soft", "groups" or "dense", or several.
        round_trip: Waits for an echo, in symbol times. They imply "packets" over "levels".
        partition: "top", or with the dense engine "sed" or "exhaustive".
        no_systematic: Partition from the first symbol, without first sending the message bits.
        stop: "standard", "randomized" or "calibrated", or several. A pilot run tunes the last two
            to FER = epsilon.
        actual_p: Crossover probabilities of the channel, where it is not the design's.
        max_length: Deadlines in symbols.
        peak_snr: The most SNR in dB that the sender gives a packet when its frame runs late. It
            needs `max_length`, and an `snr` that is no higher.
        check_bits: Bits of keyed hash that each message is sent with, from 0 to 64.
        llr_step: Steps in bits that "soft" rounds LLRs to. The default suits the channel.
        echo_levels: Values that the echo of a symbol can take in "soft": 2, or odd up to 255.
        feedback_snr: SNRs in dB of a return link that carries each level as one PAM symbol.
            Without `echo_levels`, it takes the most levels that lose under epsilon/2, or two
            on the BSC.
        slot: Numbers of symbols that every packet of "soft" is a multiple of.
        trust: Trusts of "soft", in (0, 1]. Under a deadline the default is "auto".
        seed: Seeds of the messages and the noise.
        threads: By default one for each core. It changes no result.
        trials: Frames for each point.
        precision: End a point once the standard error of its length is at most this.
        max_errors: End a point once this many frames have been decoded wrongly.
        max_time: End a point after this many seconds, or a time such as "10m".
        shard: Run one share of the trials, such as (3, 8). `merge` joins the shares.
        output: The results file. The same call, or the same command, resumes it.
        quiet: Show no progress bar.

    Returns:
        The columns of the command's CSV. `attrs["notes"]` has its notes.

    Raises:
        KeyboardInterrupt: On Ctrl-C, once `output` is saved.

    >>> import spmtop
    >>> table = spmtop.simulate(k=range(10, 31, 10), capacity=0.5, trials=1e4, output="run.csv")
    >>> table[["k", "trials", "length"]].round()
        k  trials  length
    0  10   10000    23.0
    1  20   10000    43.0
    2  30   10000    63.0
    """
    return _run(_native.simulate, locals())


def bounds(
    *,
    k: Numbers | None = None,
    prior: Prior | None = None,
    weights: Column | None = None,
    channel: Channel | Iterable[Channel] | None = None,
    p: Numbers | None = None,
    snr: Numbers | None = None,
    erasure: Numbers | None = None,
    capacity: Numbers | None = None,
    epsilon: Numbers | None = None,
    max_length: Numbers | None = None,
    rates: bool = False,
) -> pd.DataFrame:
    """The bounds on the expected length: a row for each point, and a column for each bound.

    With `rates` the cells are K over the length. `max_length` adds two bounds on the error
    probability of a code of that fixed length. The other keywords are those of `simulate`.

    >>> import spmtop
    >>> spmtop.bounds(k=99, capacity=0.5)[["converse", "systematic", "no_feedback"]].round(1)
       converse  systematic  no_feedback
    0     197.8       205.1          286
    """
    return _run(_native.bounds, locals())


def trace(
    *,
    k: Number | None = None,
    prior: Prior | None = None,
    weights: Column | None = None,
    channel: Channel | None = None,
    p: Number | None = None,
    snr: Number | None = None,
    erasure: Number | None = None,
    capacity: Number | None = None,
    epsilon: Number | None = None,
    engine: Engine | None = None,
    round_trip: Number | None = None,
    partition: Partition | None = None,
    no_systematic: bool = False,
    stop: Stop | None = None,
    actual_p: Number | None = None,
    max_length: Number | None = None,
    peak_snr: Number | None = None,
    check_bits: Number | None = None,
    llr_step: Number | None = None,
    echo_levels: Number | None = None,
    feedback_snr: Number | None = None,
    slot: Number | None = None,
    trust: Number | Literal["auto"] | None = None,
    seed: Number | None = None,
    threads: Number | None = None,
    trial: Number | None = None,
    trials: Number | None = None,
) -> pd.DataFrame:
    """Replay one frame of a simulation: a row for each symbol, with the checkers' verdicts.

    `trial` counts from 1, as the `first_error` column of `simulate` does. The other keywords are
    those of `simulate`, with one value each. `attrs` tells how the frame ended, under "right",
    "at_limit", "error_probability" and "check_holds", and has the messages "sent" and "decoded".

    >>> import spmtop
    >>> frame = spmtop.trace(k=4, p=0.1, trial=7)
    >>> frame.phase.iloc[0], frame.phase.iloc[-1], frame.attrs["right"]
    ('systematic', 'confirmation', True)
    """
    return _run(_native.trace, locals())


def merge(
    files: Path | pd.DataFrame | Iterable[Path | pd.DataFrame],
    *,
    pool: bool = False,
    output: Path | None = None,
) -> pd.DataFrame:
    """Read results, and join the shards of a run into the rows of the unsharded run.

    Args:
        files: A path or a DataFrame, or several. A shard that is given twice counts once.
        pool: Also join rows that differ only in their seed into one row with all their trials.
        output: A results file that keeps the rows, beside those that it has.

    >>> import spmtop
    >>> first = spmtop.simulate(k=8, p=0.1, trials=5000, shard=(1, 2))
    >>> _ = spmtop.simulate(k=8, p=0.1, trials=5000, shard=(2, 2), output="second.csv")
    >>> spmtop.merge([first, "second.csv"]).trials.tolist()
    [5000]
    """
    return _run(_native.merge, locals())


def _run(
    task: Callable[[Mapping[str, object], Reporter], Mapping[str, Sequence[str | float | None]]],
    keywords: Mapping[str, object],
) -> pd.DataFrame:
    with closing(Reporter()) as reporter:
        table = to_frame(task(dict(keywords), reporter))
    table.attrs.update(reporter.attrs.items())
    return table
