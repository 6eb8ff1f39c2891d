"""Compile every module that has a .pxd file beside it.

The modules of a few folders are joined into one source, a bundle, and each bundle is one extension.
An extension starts from 7,000 lines of Cython's own C, so one per module would spend most of the
build on those. Within a bundle the C compiler can also inline across modules.
native/compiled/__init__.py makes each module's name lead to its bundle.

SIMPLEXD_CHECKED=1 makes the bounds-checked build. Run that on a copy of the tree, as
`make checked` does, because it needs other array types in native/memory.pxd.
SIMPLEXD_SANITISED=1 adds the compiler's address and undefined-behaviour sanitisers.
"""

import ast
import gc
import graphlib
import os
import re
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

SOURCE = Path("service")
GENERATED = Path("build/bundles")
PACKAGE = "simplexd.native.compiled"
MEMORY = "simplexd.native.memory"  # written in Cython itself, so it is an extension of its own
CHECKED = os.environ.get("SIMPLEXD_CHECKED") == "1"
CORES = min(os.cpu_count() or 1, 8)

# Each bundle with its folders and its optimisation. The readers are mostly calls into Python.
# A folder that is named for one bundle is left out of the bundle of its parent.
BUNDLES = {
    "pivoting": (("native", "linalg", "core", "simplex"), "-O3"),
    "presolving": (("presolve",), "-O2"),
    "proving": (("proof", "analysis"), "-O3"),
    "reading": (("formats", "editing"), "-O2"),
    "large": (("linalg/cholesky", "interior", "structure"), "-O3"),
}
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

CIMPORT = re.compile(r"^from (\S+) cimport (\([^)]*\)|.*)\n", re.MULTILINE)
# A .pxd of inline functions or enums is whole by itself. Its .py is the twin for uncompiled runs.
HEADER = re.compile(r"^cdef (inline|enum)", re.MULTILINE)


class Module:
    """A .py file with its declarations."""

    def __init__(self, declarations: Path) -> None:
        self.name = ".".join(declarations.relative_to(SOURCE).with_suffix("").parts)
        self.declarations = declarations.read_text()
        self.source = declarations.with_suffix(".py").read_text()
        self.statements = ast.parse(self.source).body
        self.imports = [node for node in self.statements if isinstance(node, ast.ImportFrom)]

    def defined_names(self) -> list[str]:
        assigned = [node.targets[0] for node in self.statements if isinstance(node, ast.Assign)]
        return [node.name for node in self.statements if hasattr(node, "name")] + [
            target.id for target in assigned if isinstance(target, ast.Name)
        ]

    def bundled_source(self, bundle_of: dict[str, str]) -> str:
        """The source without its imports from the same bundle, or of names that it cimports."""
        cimported = re.findall(r"\w+", " ".join(m[2] for m in CIMPORT.finditer(self.declarations)))
        lines = self.source.splitlines()
        for node in reversed(self.imports):
            names = [alias.name for alias in node.names if alias.name not in cimported]
            is_own = bundle_of.get(node.module) == bundle_of[self.name]
            is_kept = names and not is_own and node.module != "__future__"
            kept = [f"from {node.module} import {', '.join(names)}"] if is_kept else []
            lines[node.lineno - 1 : node.end_lineno] = kept
        return "\n".join([f"# {self.name}", *lines, ""])

    def bundled_declarations(self, bundle_of: dict[str, str]) -> str:
        """The declarations, with each cimport pointed at the bundle that holds its module."""

        def redirected(match: re.Match[str]) -> str:
            home = bundle_of.get(match[1], match[1])
            return "" if home == bundle_of[self.name] else f"from {home} cimport {match[2]}\n"

        return CIMPORT.sub(redirected, self.declarations)


def modules_in(folders: tuple[str, ...]) -> list[Module]:
    """The compiled modules of these folders, each after those that it imports."""
    paths = sorted(path for name in folders for path in (SOURCE / "simplexd" / name).rglob("*.pxd"))
    others = {name for names, _ in BUNDLES.values() for name in names} - set(folders)
    elsewhere = {SOURCE / "simplexd" / name for name in others}
    paths = [p for p in paths if p.parent not in elsewhere and not p.name.startswith("memory")]
    found = {m.name: m for m in map(Module, paths) if not HEADER.search(m.declarations)}
    owners: dict[str, str] = {}
    for module in found.values():
        for name in module.defined_names():
            if owners.setdefault(name, module.name) != module.name:
                raise SystemExit(f"{name} is defined in both {owners[name]} and {module.name}")
    imported = {name: [node.module for node in module.imports] for name, module in found.items()}
    order = graphlib.TopologicalSorter(imported).static_order()
    return [found[name] for name in order if name in found]


def write_if_changed(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    if not path.exists() or path.read_text() != text:
        path.write_text(text)


def extension(name: str, source: Path, level: str) -> Extension:
    extra = SANITISERS if os.environ.get("SIMPLEXD_SANITISED") == "1" else []
    # The checked build is only tested: -O0 compiles sooner, but loses more than that in the tests.
    flags = ["-O1" if CHECKED else level, *FLAGS, *extra]
    return Extension(name, [str(source)], extra_compile_args=flags, extra_link_args=extra)


def extensions() -> list[Extension]:
    """Write each bundle's sources under build/, and describe its extension."""
    members = {f"{PACKAGE}.{name}": modules_in(folders) for name, (folders, _) in BUNDLES.items()}
    bundle_of = {module.name: name for name, modules in members.items() for module in modules}
    for depth in range(1, PACKAGE.count(".") + 2):  # Cython names a module by these files
        write_if_changed(GENERATED.joinpath(*PACKAGE.split(".")[:depth], "__init__.py"), "")
    found = []
    for (name, modules), (_, level) in zip(members.items(), BUNDLES.values(), strict=True):
        path = GENERATED.joinpath(*name.split(".")).with_suffix(".py")
        opening = (
            f"from __future__ import annotations\nfrom {PACKAGE} import stand_in_for\n"
            f"stand_in_for(__name__, {[module.name for module in modules]})\n"
        )
        write_if_changed(path, opening + "".join(m.bundled_source(bundle_of) for m in modules))
        declarations = "".join(module.bundled_declarations(bundle_of) for module in modules)
        write_if_changed(path.with_suffix(".pxd"), declarations)
        found.append(extension(name, path, level))
    memory = SOURCE.joinpath(*MEMORY.split(".")).with_suffix(".py" if CHECKED else ".pyx")
    return [*found, extension(MEMORY, memory, "-O2")]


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
        options={"build_ext": {"parallel": CORES}},
    )
