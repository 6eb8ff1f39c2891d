"""The bundler keeps each module's meaning, or refuses it."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import bundler

ROOT = Path(__file__).parent.parent


def bundled(folder, first, second="", declarations=""):
    """The source of the bundle of two modules, the first of which has these declarations."""
    package = folder / "simplexd/presolve"
    package.mkdir(parents=True)
    for name, text, declared in (("first", first, declarations), ("second", second, "")):
        (package / f"{name}.py").write_text(text + "\n")
        (package / f"{name}.pxd").write_text(declared + "\n")
    return bundler.write_bundles(folder, folder / "out")["presolving"].read_text()


def names_in(source):
    """Run a bundle's source without its opening, and return its names."""
    exec(source[source.index("# simplexd") :], names := {})
    return names


def test_an_import_keeps_its_alias(tmp_path):
    names = names_in(bundled(tmp_path, "from math import e, log as ln\nONE = ln(e)"))
    assert names["ONE"] == 1 and "log" not in names


def test_a_module_comes_after_those_that_it_imports(tmp_path):
    first = "from simplexd.presolve.second import ONE\nimport math\nTWO = ONE + 1"
    assert names_in(bundled(tmp_path, first, "import math\nONE: int = 1"))["TWO"] == 2


@pytest.mark.parametrize(
    ("first", "second", "complaint"),
    [
        ("EPS: float = 1e-9", "EPS: float = 1e-6", "EPS is one thing in"),
        ("LOW, HIGH = 0, 1", "HIGH = 2", "HIGH is one thing in"),
        ("A = B = 0", "def B(): ...", "B is one thing in"),
        ("if True:\n    EPS = 1", "for EPS in (1, 2): ...", "EPS is one thing in"),
        ("from math import log", "from cmath import log", "log is one thing in"),
        ("import numpy as lib", "import math as lib", "lib is one thing in"),
        ("from math import inf", "inf = 1e30", "inf is one thing in"),
        ("def max(a): ...", "def f(a): return max(a, 0)", "max is one thing in"),
        ("from simplexd.presolve.second import A as B", "A = 1", "under another name"),
        ("from .third import A", "", "in full"),
        ("from math import *", "", "each name"),
        ("from math import e; A = e", "", "a line of its own"),
        ("def f(): return __name__", "", "would be the bundle's"),
    ],
)
def test_what_would_change_its_meaning_is_refused(tmp_path, first, second, complaint):
    with pytest.raises(bundler.BundleError, match=complaint):
        bundled(tmp_path, first, second)


INLINE = "cdef inline int one() noexcept:\n    return 1\n"


@pytest.mark.parametrize("more", ["", "cdef int two()", "cdef class two:\n    pass"])
def test_an_inline_function_does_not_drop_the_code_beside_it(tmp_path, more):
    with pytest.raises(bundler.BundleError, match="beside code to compile"):
        bundled(tmp_path, "def one(): ...\ndef two(): ...", declarations=INLINE + more)


def test_the_twin_of_a_header_is_left_out(tmp_path):
    assert "def one" not in bundled(tmp_path, "def one(): ...", declarations=INLINE)


def test_the_tests_refuse_a_stale_build(tmp_path):
    shutil.copytree(ROOT / "service", tmp_path / "service")
    for name in ("setup.py", "bundler.py"):
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / bundler.STAMP).parent.mkdir()
    (tmp_path / bundler.STAMP).write_text(bundler.digest_of(tmp_path))
    assert bundler.is_built(tmp_path)
    with (tmp_path / "service/simplexd/simplex/engine.py").open("a") as edited:
        edited.write("EDITED = True\n")
    command = [sys.executable, "-m", "pytest", "--collect-only", "tests/model"]
    environment = {"PYTHONPATH": str(tmp_path / "service")}
    run = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert run.returncode == pytest.ExitCode.USAGE_ERROR and "make build" in run.stderr
