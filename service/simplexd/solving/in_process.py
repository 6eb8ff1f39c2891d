"""The calls that read and solve a problem in the caller's own process."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from simplexd.formats.request import read_file, read_options, read_values
from simplexd.model.problem import Problem
from simplexd.model.result import Result
from simplexd.solving.pipeline import solve_problem


def read(path: str | os.PathLike[str], *, relax_integrality: bool = False) -> Problem:
    """Read a JSON, MPS or LP file, plain or compressed. Its content decides the format."""
    given = {"relax_integrality": True} if relax_integrality else {}
    return read_file(Path(path).read_bytes(), given)[0]


def solve(problem: Problem | Mapping[str, Any], **options: Any) -> Result:
    """Solve a Problem, or a mapping that holds a model or a whole request. Keywords are options."""
    if isinstance(problem, str | os.PathLike):
        raise TypeError("solve takes a problem, not a file's name: use solve(simplexd.read(name))")
    if callable(getattr(problem, "solve", None)):
        raise TypeError("solve takes a problem; for a Model use model.solve(), or model.problem")
    if isinstance(problem, Problem):
        return solve_problem(problem, read_options(options))
    return solve_problem(*read_values(problem, options))
