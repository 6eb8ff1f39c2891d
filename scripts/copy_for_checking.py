"""Mirror the sources into a folder for a second build, touching only what changed.

With --checked, the copy gets the array types of the bounds-checked build.
"""

import sys
from pathlib import Path

BUILD_FILES = ("setup.py", "bundler.py", "pyproject.toml", "README.md")
MEMORY = Path("service/simplexd/native")


def main(target: Path, is_checked: bool) -> None:
    wanted = {path: path for path in map(Path, BUILD_FILES)}
    for path in Path("service/simplexd").rglob("*"):
        if path.is_file() and path.suffix not in (".so", ".pyc"):
            wanted[path] = path
    if is_checked:
        wanted[MEMORY / "memory.pxd"] = wanted.pop(MEMORY / "memory_checked.pxd")
        del wanted[MEMORY / "memory.pyx"]
    for name, source in wanted.items():
        copy = target / name
        if not copy.exists() or copy.read_bytes() != source.read_bytes():
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(source.read_bytes())
    for copy in (target / "service").rglob("*"):
        name = copy.relative_to(target)
        if copy.is_file() and name not in wanted and copy.suffix not in (".pyc", ".so"):
            copy.unlink()


if __name__ == "__main__":
    main(Path(sys.argv[1]), "--checked" in sys.argv)
