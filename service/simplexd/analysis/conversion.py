"""Writing a problem as JSON, MPS or LP text: as it is, in standard form, or as its dual."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal

import orjson

from simplexd.analysis.reformulation import Reformulation, dual_form, standard_form
from simplexd.formats.json.writer import problem_document
from simplexd.formats.lp.writer import write_lp
from simplexd.formats.mps.writer import write_mps
from simplexd.formats.text.positions import Positions
from simplexd.formats.text.writing import comment_text, number_text
from simplexd.model.problem import Problem

Format = Literal["json", "mps", "lp"]
Form = Literal["original", "standard", "dual"]

_FORMS: dict[Form, Callable[[Problem], Reformulation]] = {
    "original": Reformulation,
    "standard": standard_form,
    "dual": dual_form,
}


def convert(problem: Problem, to: Format, form: Form, positions: Positions | None = None) -> bytes:
    """Write a problem in the file format `to`, in its original, standard or dual `form`.

    The output is a valid request body for the service. It includes any warnings from reading the
    problem. For the standard form, it also says how to recover the original variables and
    objective.

    `positions` says where each bound is written in the text that the problem was read from. If it
    is given, JSON output includes these positions and the name of that text's format.
    """
    converted = _FORMS[form](problem)
    if to == "json":
        document: dict[str, Any] = {"problem": problem_document(converted.problem)}
        origin = dict(converted.origin or {})
        if problem.warnings:
            origin["warnings"] = problem.warnings
        if positions is not None:
            origin |= {"format": problem.format, "positions": positions.document(problem)}
        return orjson.dumps(document | ({"origin": origin} if origin else {})) + b"\n"
    comments = [f"warning {comment_text(warning)}" for warning in problem.warnings]
    if converted.origin is not None:
        comments += _way_back(converted.origin)
    return (write_mps if to == "mps" else write_lp)(converted.problem, comments).encode()


def _way_back(origin: dict[str, Any]) -> list[str]:
    """Return comment lines that say how to recover the original problem from its standard form.

    An example is `original x = 2 + x_shifted`. `origin` holds the sign that relates the two
    objectives, and each original variable as a constant plus or minus standard-form variables.
    """
    lines = [f"original objective = {number_text(origin['objective_sign'])} * this one"]
    for name, recipe in origin["variables"].items():
        terms = "".join(
            f" {'+' if sign > 0 else '-'} {comment_text(part)}"
            for part, sign in recipe["terms"].items()
        )
        lines.append(f"original {comment_text(name)} = {number_text(recipe['constant'])}{terms}")
    return lines
