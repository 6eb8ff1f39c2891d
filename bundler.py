"""Joining the compiled modules of a few folders into one source, a bundle.

A module is compiled if it has a .pxd file beside it. Each bundle becomes one extension, and
native/compiled/__init__.py makes each module's name lead to its bundle. An extension starts from
7,000 lines of Cython's own C, so one per module would spend most of the build on those. Within a
bundle the C compiler can also inline across modules.

The modules of a bundle share one namespace. Whatever would then mean something else is refused.
"""

import ast
import builtins
import graphlib
import hashlib
import re
import symtable
from collections.abc import Iterator
from pathlib import Path

PACKAGE = "simplexd.native.compiled"
MEMORY = "simplexd.native.memory"  # written in Cython itself, so it is an extension of its own
STAMP = Path("build/compiled.sha256")  # the digest of the sources that were last built in place

# Each bundle with its folders and its optimisation. The readers are mostly calls into Python.
# A folder that is named for one bundle is left out of the bundle of its parent.
BUNDLES = {
    "pivoting": (("native", "linalg", "core", "simplex"), "-O3"),
    "presolving": (("presolve",), "-O2"),
    "proving": (("linalg/modular", "proof", "analysis", "solving/recovery"), "-O3"),
    "solving": (("solving",), "-O2"),
    "reading": (("formats", "editing"), "-O2"),
    "large": (("linalg/cholesky", "interior", "structure"), "-O3"),
}

_CIMPORT = re.compile(r"^from (\S+) cimport (\([^)]*\)|.*)\n", re.MULTILINE)
_DEFINITION = re.compile(r"^cdef (inline|enum)", re.MULTILINE)
_DECLARATION = re.compile(
    r"^(?:cdef class|cpdef|cdef (?!inline|enum|extern)[^(\n]*\()", re.MULTILINE
)
_OF_THE_MODULE = {"__name__", "__file__", "__doc__", "globals"}

Origin = tuple[str, str]  # a module, and a name in it; or no name, for the module itself


class BundleError(Exception):
    """A module would not mean the same in a bundle as it does by itself."""


class Module:
    """A .py file with its declarations."""

    def __init__(self, source: Path, declarations: Path) -> None:
        self.name = ".".join(declarations.relative_to(source).with_suffix("").parts)
        self.declarations = declarations.read_text()
        self.text = declarations.with_suffix(".py").read_text()
        self.statements = ast.parse(self.text).body
        self.imports = [node for node in self.statements if isinstance(node, ast.ImportFrom)]
        listed = " ".join(found[2] for found in _CIMPORT.finditer(self.declarations))
        self.cimported = set(re.findall(r"\w+", listed))

    def is_header(self) -> bool:
        """Whether the .pxd is whole by itself, as inline functions or enums are.

        Its .py is then only a twin for uncompiled runs, and is left out of the build.
        """
        if not _DEFINITION.search(self.declarations):
            return False
        words = set(re.findall(r"\w+", self.declarations))
        defined = [n.name for n in self.statements if isinstance(n, ast.FunctionDef | ast.ClassDef)]
        if _DECLARATION.search(self.declarations) or not words.issuperset(defined):
            raise BundleError(
                f"{self.name} has a top-level `cdef inline` or `cdef enum` beside code to compile; "
                "move that to a .pxd of its own"
            )
        return True

    def origins(self) -> dict[str, Origin]:
        """Where each top-level name comes from."""
        table = symtable.symtable(self.text, self.name, "exec")
        bound = (each for each in table.get_symbols() if each.is_assigned() or each.is_imported())
        origins = {symbol.get_name(): (self.name, symbol.get_name()) for symbol in bound}
        for node in _at_top_level(self.statements):
            for alias in node.names if isinstance(node, ast.Import | ast.ImportFrom) else ():
                if isinstance(node, ast.ImportFrom):
                    origins[alias.asname or alias.name] = node.module or "", alias.name
                else:
                    first = alias.name.partition(".")[0]
                    origins[alias.asname or first] = alias.name if alias.asname else first, ""
        return origins

    def builtins_used(self) -> set[str]:
        """The names that it takes from Python itself, such as `max`, or from its own module."""
        tables, used = [symtable.symtable(self.text, self.name, "exec")], set()
        while tables:
            tables += (table := tables.pop()).get_children()
            used |= {each.get_name() for each in table.get_symbols() if each.is_global()}
        return (used - self.origins().keys()) & {*vars(builtins), *_OF_THE_MODULE}

    def bundled_source(self, bundle_of: dict[str, str]) -> str:
        """The source without its imports from the same bundle, or of names that it cimports."""
        lines = self.text.splitlines()
        for node in reversed(self.imports):
            is_own = bundle_of.get(node.module or "") == bundle_of[self.name]
            kept = [] if is_own else [a for a in node.names if a.name not in self.cimported]
            self._check_import(node, kept)
            statement = ast.unparse(ast.ImportFrom(node.module, kept, 0))
            is_needed = bool(kept) and node.module != "__future__"
            lines[node.lineno - 1 : node.end_lineno] = [statement] * is_needed
        return "\n".join([f"# {self.name}", *lines, ""])

    def _check_import(self, node: ast.ImportFrom, kept: list[ast.alias]) -> None:
        where = f"{self.name}, line {node.lineno}"
        if node.level or node.names[0].name == "*":
            raise BundleError(f"{where}: name the module in full, and each name that is imported")
        if any(alias.asname for alias in node.names if alias not in kept):
            raise BundleError(f"{where}: a compiled name cannot be imported under another name")
        if (
            sum(
                node.lineno <= n.end_lineno and n.lineno <= node.end_lineno for n in self.statements
            )
            > 1
        ):
            raise BundleError(f"{where}: give an import a line of its own")

    def bundled_declarations(self, bundle_of: dict[str, str]) -> str:
        """The declarations, with each cimport pointed at the bundle that holds its module."""

        def redirected(match: re.Match[str]) -> str:
            home = bundle_of.get(match[1], match[1])
            if home == bundle_of[self.name] and re.search(r"\bas\b", match[2]):
                raise BundleError(f"{self.name}: a name of the same bundle cannot be given another")
            return "" if home == bundle_of[self.name] else f"from {home} cimport {match[2]}\n"

        return _CIMPORT.sub(redirected, self.declarations)


def _at_top_level(nodes: list[ast.AST]) -> Iterator[ast.AST]:
    """These statements and all within them, but for the bodies of functions and classes."""
    for node in nodes:
        yield node
        if not isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield from _at_top_level(list(ast.iter_child_nodes(node)))


def modules_in(source: Path, folders: tuple[str, ...]) -> list[Module]:
    """The compiled modules of these folders, each after those that it imports."""
    root = source / "simplexd"
    elsewhere = {root / name for names, _ in BUNDLES.values() for name in set(names) - set(folders)}
    paths = sorted(path for name in folders for path in (root / name).rglob("*.pxd"))
    paths = [p for p in paths if p.parent not in elsewhere and not p.name.startswith("memory")]
    modules = (Module(source, path) for path in paths)
    found = {module.name: module for module in modules if not module.is_header()}
    _check_names(list(found.values()))
    imported = {name: [node.module for node in module.imports] for name, module in found.items()}
    order = graphlib.TopologicalSorter(imported).static_order()
    return [found[name] for name in order if name in found]


def _check_names(modules: list[Module]) -> None:
    """Refuse a top-level name that two of these modules use for different things."""
    origins = {module.name: module.origins() for module in modules}
    meanings: dict[str, tuple[Origin, str]] = {}
    for module in modules:
        used = module.builtins_used()
        if own := used & _OF_THE_MODULE:
            raise BundleError(f"{module.name} uses {min(own)}, which would be the bundle's")
        python = {name: ("builtins", name) for name in used}
        for name, origin in (origins[module.name] | python).items():
            while origins.get(origin[0], {}).get(origin[1], origin) != origin:
                origin = origins[origin[0]][origin[1]]  # it is imported there in turn
            first, owner = meanings.setdefault(name, (origin, module.name))
            if first != origin:
                raise BundleError(f"{name} is one thing in {owner} and another in {module.name}")


def write_bundles(source: Path, target: Path) -> dict[str, Path]:
    """Write each bundle's .py and .pxd under `target`, and return its .py by its short name."""
    members = {name: modules_in(source, folders) for name, (folders, _) in BUNDLES.items()}
    bundle_of = {each.name: f"{PACKAGE}.{name}" for name in members for each in members[name]}
    parts = PACKAGE.split(".")
    for depth in range(1, len(parts) + 1):  # Cython names a module by these files
        _write_if_changed(target.joinpath(*parts[:depth], "__init__.py"), "")
    paths = {name: target.joinpath(*parts, f"{name}.py") for name in members}
    for name, modules in members.items():
        opening = (
            f"from __future__ import annotations\nfrom {PACKAGE} import stand_in_for\n"
            f"stand_in_for(__name__, {[module.name for module in modules]})\n"
        )
        text = opening + "".join(module.bundled_source(bundle_of) for module in modules)
        declarations = "".join(module.bundled_declarations(bundle_of) for module in modules)
        _write_if_changed(paths[name], text)
        _write_if_changed(paths[name].with_suffix(".pxd"), declarations)
    return paths


def _write_if_changed(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    if not path.exists() or path.read_text() != text:
        path.write_text(text)


def digest_of(root: Path) -> str:
    """The SHA-256 of all that a tree's extensions are built from."""
    paths = [root / "setup.py", root / "bundler.py"]
    for declarations in sorted((root / "service").rglob("*.pxd")):
        paths += [declarations.with_suffix(suffix) for suffix in (".pxd", ".py", ".pyx")]
    contents = (path.name.encode() + path.read_bytes() for path in paths if path.exists())
    return hashlib.sha256(b"\0".join(contents)).hexdigest()


def is_built(root: Path) -> bool:
    """Whether a tree's extensions were built in place from its sources as they now are."""
    return (root / STAMP).exists() and (root / STAMP).read_text() == digest_of(root)
