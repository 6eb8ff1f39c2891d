"""Compile every module that has a .pxd file beside it.

SIMPLEXD_CHECKED=1 makes the bounds-checked build. Run that on a copy of the tree, as
`make checked` does, because it needs other array types in native/memory.pxd.
"""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

SOURCE = Path("service")
CHECKED = os.environ.get("SIMPLEXD_CHECKED") == "1"
CORES = min(os.cpu_count() or 1, 8)

# No -ffast-math, since bounds are infinite, and no -march=native, since images move between
# machines. Contraction into fused multiply-adds is off so that compilers agree on the pivots.
FLAGS = ["-O0" if CHECKED else "-O3", "-g0", "-fno-wrapv", "-fno-math-errno", "-ffp-contract=off"]


def extensions() -> list[Extension]:
    """One extension per declared module; a .pyx file takes the place of its .py twin."""
    found = []
    for declarations in sorted(SOURCE.rglob("*.pxd")):
        candidates = (declarations.with_suffix(suffix) for suffix in (".pyx", ".py"))
        source = next((path for path in candidates if path.exists()), None)
        if source is not None:
            name = ".".join(source.relative_to(SOURCE).with_suffix("").parts)
            found.append(Extension(name, [str(source)], extra_compile_args=FLAGS))
    return found


if __name__ == "__main__":
    setup(
        ext_modules=cythonize(
            extensions(),
            build_dir="build/cython",
            include_path=[str(SOURCE)],
            nthreads=CORES,
            quiet=True,
            compiler_directives={
                "language_level": 3,
                "annotation_typing": False,
                "infer_types": True,
                "boundscheck": CHECKED,
                "initializedcheck": CHECKED,
                "wraparound": False,
                "cdivision": True,
                "auto_pickle": False,
                "show_performance_hints": False,
            },
        ),
        options={"build_ext": {"parallel": CORES}},
    )
