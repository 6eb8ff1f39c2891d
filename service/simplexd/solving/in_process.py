"""The calls that read and solve a problem in the caller's own process."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from simplexd.formats.request import is_model_text, read_any, read_text
from simplexd.model.problem import Problem
from simplexd.model.result import Result
from simplexd.solving.solver import Solver


def read(path: str | os.PathLike[str], *, relax_integrality: bool = False) -> Problem:
    """Read a JSON, MPS or LP file, plain or compressed. Its content decides the format."""
    if isinstance(path, str) and is_model_text(path) and not os.path.exists(path):  # noqa: PTH110
        raise TypeError("read takes a file's name; for a model's text use simplexd.parse(text)")
    return parse(Path(path).read_bytes(), relax_integrality=relax_integrality)


def parse(text: str | bytes, *, relax_integrality: bool = False) -> Problem:
    """Read a model from its text: JSON, MPS, LP, or plain algebra as a person would write it."""
    return read_text(text, {"relax_integrality": True} if relax_integrality else {})[0]


def solve(problem: Problem | Mapping[str, Any] | str | bytes, **options: Any) -> Result:
    """Solve a Problem, a model's text, or a JSON model or request as a dict, with `options`."""
    if callable(getattr(problem, "solve", None)):
        raise TypeError("solve takes a problem; for a Model use model.solve(), or model.problem")
    loaded, checked = read_any(problem, options)
    return Solver(loaded).solve(checked)
