"""Loading the compiled extensions (bundles), each of which replaces many Python modules.

bundler.py joins the modules' sources into bundles, and setup.py compiles the bundles into this
directory. If a bundle has not been built, its modules are imported from their own source and run
slowly.
"""

from __future__ import annotations

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType

# In load order: each comes after those that it builds on. The packages that make up any other
# bundle load it when they are first imported.
_BUNDLES = ("pivoting", "presolving", "proving", "reading")


class _BundleFinder(MetaPathFinder, Loader):
    """An import hook that redirects the import of a Python module to its compiled version.

    Many modules are compiled together into one extension, called a bundle. The hook builds the
    imported module from the names that its bundle defines.
    """

    def __init__(self) -> None:
        self.bundle_of: dict[str, ModuleType] = {}

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in self.bundle_of else None

    def exec_module(self, module: ModuleType) -> None:
        # Names are looked up when they are asked for, since the bundle may still be loading.
        bundle = self.bundle_of[module.__name__]
        vars(module).update(__getattr__=partial(getattr, bundle), __file__=bundle.__file__)


_finder = _BundleFinder()


def stand_in_for(bundle: str, modules: Sequence[str]) -> None:
    """Make later imports of the Python `modules` use their compiled versions.

    `bundle` is the name of the extension module into which they were all compiled. Each such
    extension calls this function while it is being imported.
    """
    _finder.bundle_of.update(dict.fromkeys(modules, sys.modules[bundle]))


def load_bundles() -> None:
    """Load every compiled extension (bundle) that has been built.

    Each bundle replaces many Python modules, so this must run before any of those is imported.
    """
    sys.meta_path.insert(0, _finder)
    for name in _BUNDLES:
        load_bundle(name)


def load_bundle(name: str) -> None:
    """Import the compiled extension (bundle) of this name, if it has been built."""
    if find_spec(f"{__name__}.{name}") is not None:
        import_module(f"{__name__}.{name}")
