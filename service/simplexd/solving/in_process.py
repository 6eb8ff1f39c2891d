"""The calls that read and solve a problem in the caller's own process."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from simplexd.formats.json.python_values import json_value
from simplexd.formats.request import problem_reader, read_request, read_request_document
from simplexd.model.limits import IN_PROCESS
from simplexd.model.options import Options
from simplexd.model.problem import Problem
from simplexd.model.result import Result
from simplexd.solving.pipeline import solve_problem


def read(path: str | os.PathLike[str], *, relax_integrality: bool = False) -> Problem:
    """Read a JSON, MPS or LP file, plain or compressed. Its content decides the format."""
    given = {"relax_integrality": True} if relax_integrality else {}
    return read_request(Path(path).read_bytes(), given, IN_PROCESS, may_be_bare=True)[0]


def solve(problem: Problem | Mapping[str, Any], **options: Any) -> Result:
    """Solve a Problem, or a mapping that holds a model or a whole request. Keywords are options."""
    if isinstance(problem, str | os.PathLike):
        raise TypeError("solve takes a problem, not a file's name: use solve(simplexd.read(name))")
    if isinstance(problem, Mapping) and "problem" in problem:
        return solve_problem(*read_request_document(json_value(problem), options, IN_PROCESS, []))
    chosen = Options.from_mapping(options)
    if not isinstance(problem, Problem):
        problem = problem_reader()(json_value(problem), IN_PROCESS, chosen.relax_integrality, [])
    return solve_problem(problem, chosen)
