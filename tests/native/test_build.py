import os
from pathlib import Path

from simplexd.native import memory


def test_the_bounds_checked_run_really_uses_the_checked_build():
    is_checked = hasattr(memory, "_view")  # the bare-pointer build has no such function
    assert is_checked == ("SIMPLEXD_CHECKED" in os.environ)


def test_the_sanitised_run_really_uses_the_sanitised_build():
    is_sanitised = b"__asan_init" in Path(memory.__file__).read_bytes()
    assert is_sanitised == ("SIMPLEXD_SANITISED" in os.environ)
