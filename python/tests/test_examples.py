"""The examples in the help, the manual page and the notebook run."""

import doctest
import inspect
import re
import subprocess
import sys

import nbclient
import nbformat
import pytest
import spmtop
from common import BAR, PATIENCE, ROOT, TOUR


def own_classes(subject: object) -> list[type]:
    """A class, and those of its bases that are the package's."""
    bases = getattr(subject, "__mro__", [])
    return [base for base in bases if base.__module__.startswith("spmtop")]


@pytest.mark.parametrize("name", ["spmtop", *spmtop.__all__])
def test_each_public_name_has_an_example_that_runs(name: str) -> None:
    subject = getattr(spmtop, name, spmtop)
    assert ">>>" in subject.__doc__
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    for owner in own_classes(subject) or [subject]:
        for test in doctest.DocTestFinder().find(owner, name, globs={}):
            runner.run(test)
    assert (runner.failures, runner.tries > 0) == (0, True)


@pytest.mark.parametrize("public", spmtop.__all__)
def test_each_public_member_has_help(public: str) -> None:
    for owner in own_classes(getattr(spmtop, public)):
        for name, member in vars(owner).items():
            if not name.startswith("_") and (callable(member) or isinstance(member, property)):
                assert (">>>" if inspect.isfunction(member) else ".") in member.__doc__, name


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_code_of_the_manual_runs(page: str) -> None:
    text = (ROOT / page).read_text(encoding="utf-8")
    blocks = re.findall(r"^```python\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    assert blocks
    subprocess.run([sys.executable, "-c", "\n".join(blocks)], check=True, timeout=PATIENCE)


def shown(cell: nbformat.NotebookNode) -> list[str]:
    """The kinds of a cell's outputs. A warning, which has a path in it, is "stderr"."""
    outputs = cell.get("outputs", [])
    return sorted({kind for output in outputs for kind in output.get("data") or [output.name]})


def test_the_notebook_runs_and_shows_what_it_stores_and_a_bar() -> None:
    notebook = nbformat.read(TOUR, as_version=4)
    stored = [shown(cell) for cell in notebook.cells]
    assert sum("image/svg+xml" in kinds for kinds in stored) == 2
    assert not any(BAR in kinds or "stderr" in kinds for kinds in stored)

    notebook.cells.append(nbformat.v4.new_code_cell("spmtop.simulate(k=9, p=0.1, max_time=1.5)"))
    nbclient.execute(notebook, timeout=PATIENCE)
    assert BAR in shown(notebook.cells.pop())
    # A slow machine shows bars in other cells too.
    for cell, kinds in zip(notebook.cells, stored, strict=True):
        assert set(shown(cell)) - {BAR, "text/plain"} == set(kinds) - {"text/plain"}
