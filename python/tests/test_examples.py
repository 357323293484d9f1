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
from common import PATIENCE, ROOT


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


def test_the_notebook_runs_and_shows_its_figures_and_a_bar() -> None:
    notebook = nbformat.read(ROOT / "docs/tour.ipynb", as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell("spmtop.simulate(k=9, p=0.1, max_time=1.5)"))
    nbclient.execute(notebook, timeout=PATIENCE)
    outputs = [cell.get("outputs", []) for cell in notebook.cells]
    kinds = [[kind for output in cell for kind in output.get("data", {})] for cell in outputs]
    assert sum("image/svg+xml" in cell for cell in kinds) == 2
    assert "application/vnd.jupyter.widget-view+json" in kinds[-1]
