"""Compile the bundles that bundler.py makes.

SIMPLEXD_CHECKED=1 makes the bounds-checked build. Run that on a copy of the tree, as
`make checked` does, because it needs other array types in native/memory.pxd.
SIMPLEXD_SANITISED=1 adds the compiler's address and undefined-behaviour sanitisers.
"""

import gc
import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

sys.path.insert(0, str(Path(__file__).parent))  # pip's builds leave this folder off the path
import bundler

SOURCE = Path("service")
GENERATED = Path("build/bundles")
CHECKED = os.environ.get("SIMPLEXD_CHECKED") == "1"
CORES = min(os.cpu_count() or 1, 8)

# No -ffast-math, since bounds are infinite, and no -march=native, since images move between
# machines. Contraction into fused multiply-adds is off so that compilers agree on the pivots.
FLAGS = ["-g0", "-fno-wrapv", "-fno-math-errno", "-fno-trapping-math", "-ffp-contract=off"]
FLAGS += ["-falign-loops=32", "-falign-functions=64", "--param=max-inline-insns-auto=100"]
SANITISERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-g1", "-O1"]
DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,
    "infer_types": True,
    "boundscheck": CHECKED,
    "initializedcheck": CHECKED,
    "wraparound": False,
    "cdivision": True,
    "auto_pickle": False,
    "binding": False,
    "show_performance_hints": False,
}


class BuildAndStamp(build_ext):
    """After a build in place, records what it was built from. The tests refuse any other."""

    def run(self) -> None:
        digest = bundler.digest_of(Path())
        super().run()
        if self.inplace or self.editable_mode:
            bundler.STAMP.write_text(digest)


def extension(name: str, source: Path, level: str) -> Extension:
    extra = SANITISERS if os.environ.get("SIMPLEXD_SANITISED") == "1" else []
    # The checked build is only tested: -O0 compiles sooner, but loses more than that in the tests.
    flags = ["-O1" if CHECKED else level, *FLAGS, *extra]
    return Extension(name, [str(source)], extra_compile_args=flags, extra_link_args=extra)


def extensions() -> list[Extension]:
    """Write each bundle's sources under build/, and describe its extension."""
    try:
        paths = bundler.write_bundles(SOURCE, GENERATED)
    except bundler.BundleError as error:
        raise SystemExit(str(error)) from None
    found = [
        extension(f"{bundler.PACKAGE}.{name}", paths[name], level)
        for name, (_, level) in bundler.BUNDLES.items()
    ]
    memory = SOURCE.joinpath(*bundler.MEMORY.split(".")).with_suffix(".py" if CHECKED else ".pyx")
    return [*found, extension(bundler.MEMORY, memory, "-O2")]


if __name__ == "__main__":
    gc.disable()  # Cython's syntax trees live to the end, so collecting only costs time
    setup(
        ext_modules=cythonize(
            extensions(),
            build_dir="build/cython",
            include_path=[str(GENERATED), str(SOURCE)],
            nthreads=CORES,
            quiet=True,
            compiler_directives=DIRECTIVES,
        ),
        cmdclass={"build_ext": BuildAndStamp},
        options={"build_ext": {"parallel": CORES}},
    )
