import os

from simplexd.native import memory


def test_the_bounds_checked_run_really_uses_the_checked_build():
    is_checked = hasattr(memory, "_view")  # the bare-pointer build has no such function
    assert is_checked == ("SIMPLEXD_CHECKED" in os.environ)
