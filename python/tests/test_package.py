"""The hints and the source distribution."""

import re
import subprocess
import sys
import tarfile
import typing
from pathlib import Path

import pytest
import spmtop
from common import PATIENCE, ROOT
from spmtop import _types


@pytest.mark.parametrize("keyword", ["channel", "engine", "partition", "stop"])
def test_a_hint_has_the_words_that_its_keyword_takes(keyword: str) -> None:
    with pytest.raises(ValueError, match="is not one of") as refusal:
        spmtop.simulate(k=2, p=0.1, **{keyword: "?"})
    words = re.split(r"one of |, ", str(refusal.value))[1:]
    assert sorted(typing.get_args(getattr(_types, keyword.title()))) == sorted(words)


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="an sdist is made from a clone")
def test_the_lock_file_fits_the_sdist() -> None:
    line = [sys.executable, "-m", "maturin", "sdist", "--out", str(Path.cwd())]
    subprocess.run(line, cwd=ROOT, check=True, timeout=PATIENCE)
    with tarfile.open(next(Path().glob("*.tar.gz"))) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall("sdist")
    line = ["cargo", "tree", "--locked", "--depth=0", "--package=spmtop-python"]
    subprocess.run(line, cwd=next(Path("sdist").iterdir()), check=True, timeout=PATIENCE)
