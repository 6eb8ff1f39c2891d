"""A second copy of the package, imported from source beside the compiled one."""

import importlib.machinery
import importlib.util
import sys
from pathlib import Path

import simplexd


class _SourceFinder:
    @staticmethod
    def find_spec(name, path=None, target=None):
        if name.partition(".")[0] != "simplexd":
            return None
        place = Path(simplexd.__file__).parents[1].joinpath(*name.split("."))
        source = place / "__init__.py" if place.is_dir() else place.with_suffix(".py")
        return importlib.util.spec_from_file_location(name, source)


def _take_modules():
    names = [name for name in sys.modules if name.partition(".")[0] == "simplexd"]
    return {name: sys.modules.pop(name) for name in names}


def import_uncompiled():
    compiled = _take_modules()
    sys.meta_path.insert(0, _SourceFinder)
    try:
        return importlib.import_module("simplexd")
    finally:
        sys.meta_path.remove(_SourceFinder)
        _take_modules()
        sys.modules.update(compiled)
