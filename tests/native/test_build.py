import os
import re
from pathlib import Path

from simplexd.native import memory


def test_the_bounds_checked_run_really_uses_the_checked_build():
    is_checked = hasattr(memory, "_view")  # the bare-pointer build has no such function
    assert is_checked == ("SIMPLEXD_CHECKED" in os.environ)


def test_the_sanitised_run_really_uses_the_sanitised_build():
    is_sanitised = b"__asan_init" in Path(memory.__file__).read_bytes()
    assert is_sanitised == ("SIMPLEXD_SANITISED" in os.environ)


def test_no_compiled_class_declares_an_attribute_of_its_base_again():
    """Cython would give it a second field, which the base's methods never see."""
    bases, fields = {}, {}
    for path in Path(memory.__file__).parents[1].rglob("*.pxd"):
        for name, base, body in re.findall(
            r"cdef class (\w+)\(?(\w*)\)?:\n((?: .*\n|\n)*)", path.read_text()
        ):
            declared = re.findall(r"cdef (?:public |readonly )?\w+ ([\w, ]+)$", body, re.MULTILINE)
            bases[name], fields[name] = base, set(", ".join(declared).split(", ")) - {""}
    assert "partner" in fields["HelperTask"]
    for name, base in bases.items():
        while base in bases:
            assert not fields[name] & fields[base], name
            base = bases[base]
