"""The package's own exception and warning."""


class ContentError(OSError, ValueError):
    """A file is no prior or no results file, or its rows cannot be joined.

    Both `except OSError` and `except ValueError` catch it.

    >>> import pathlib, spmtop
    >>> _ = pathlib.Path("notes.csv").write_text("apples,pears")
    >>> try:
    ...     spmtop.merge("notes.csv")
    ... except spmtop.ContentError as error:
    ...     print(error)
    notes.csv, line 1: this is not a results file ...
    """


class ResultWarning(UserWarning):
    """A reason to doubt a row, a figure, the reading of a file or the answers of a channel.

    As an error it ends the call, which saves first:

    >>> import warnings, spmtop
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", spmtop.ResultWarning)
    ...     spmtop.simulate(k=8, p=0.1, actual_p=0.5, epsilon=1e-300, trials=10)
    Traceback (most recent call last):
    spmtop._errors.ResultWarning: k=8 p=0.1 ...
    """
