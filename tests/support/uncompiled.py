"""A second copy of the package, imported from source beside the compiled one."""

import importlib
import shutil
import sys
from pathlib import Path

import simplexd


def _take_modules():
    names = [name for name in sys.modules if name.partition(".")[0] == "simplexd"]
    return {name: sys.modules.pop(name) for name in names}


def import_uncompiled(folder):
    """Import a copy of the package's sources, which is put in `folder`."""
    built = shutil.ignore_patterns("*.so", "__pycache__")
    shutil.copytree(Path(simplexd.__file__).parent, folder / "simplexd", ignore=built)
    compiled, finders = _take_modules(), sys.meta_path[:]
    sys.meta_path[:] = [each for each in finders if "simplexd" not in type(each).__module__]
    sys.path.insert(0, str(folder))
    try:
        package = importlib.import_module("simplexd")
        assert package.solve and package.Problem and package.Model  # which loads them now
        return package
    finally:
        sys.path.remove(str(folder))
        sys.meta_path[:] = finders
        _take_modules()
        sys.modules.update(compiled)
