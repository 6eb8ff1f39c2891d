"""Print the requirements of all the project's extras, one a line.

Installing them from this list, rather than as `.[dev]`, does not compile the solver again.
"""

import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text())["project"]
for requirements in project["optional-dependencies"].values():
    for requirement in requirements:
        if not requirement.startswith(f"{project['name']}["):
            print(requirement)
