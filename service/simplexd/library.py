"""The calls that read and solve a problem in the caller's own process."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from simplexd.formats.request import problem_reader, read_request
from simplexd.model.limits import IN_PROCESS
from simplexd.model.options import Options
from simplexd.model.problem import Problem
from simplexd.model.result import Result
from simplexd.pipeline import solve_problem


def read(path: str | os.PathLike[str], *, relax_integrality: bool = False) -> Problem:
    """Read a model file, plain or compressed. Its content decides the format."""
    given = {"relax_integrality": True} if relax_integrality else {}
    return read_request(Path(path).read_bytes(), given, IN_PROCESS, may_be_bare=True)[0]


def solve(problem: Problem | Mapping[str, Any], **options: Any) -> Result:
    """Solve a Problem, or a mapping in one of the request's forms, with the request's options."""
    chosen = Options.from_mapping(options)
    return solve_problem(as_problem(problem, chosen.relax_integrality), chosen)


def as_problem(problem: Problem | Mapping[str, Any], relax_integrality: bool) -> Problem:
    if isinstance(problem, Problem):
        return problem
    return problem_reader()(_plain(problem), IN_PROCESS, relax_integrality, [])


def _plain(value: Any) -> Any:
    """What JSON would make of tuples, NumPy arrays and SciPy's sparse matrices."""
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [item if type(item) in (float, int) else _plain(item) for item in value]
    if hasattr(value, "tocoo"):
        matrix = value.tocoo()
        parts = {"shape": matrix.shape, "row": matrix.row, "col": matrix.col, "data": matrix.data}
        return _plain(parts)
    return value.tolist() if hasattr(value, "tolist") else value
