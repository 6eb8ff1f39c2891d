"""Writing a problem in another format, and in its original, standard or dual form."""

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

    The output can be sent to the service unchanged. It also holds any warnings from reading the
    problem and, for the standard form, how to recover the original variables and objective. If
    `positions` (where each bound is written in the source text) is given, JSON output includes
    those positions, and the name of the source's format.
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
    """Return comment lines that express the original objective and variables in the new ones.

    `origin` holds the objective's sign, and each original variable's constant and terms.
    """
    lines = [f"original objective = {number_text(origin['objective_sign'])} * this one"]
    for name, recipe in origin["variables"].items():
        terms = "".join(
            f" {'+' if sign > 0 else '-'} {comment_text(part)}"
            for part, sign in recipe["terms"].items()
        )
        lines.append(f"original {comment_text(name)} = {number_text(recipe['constant'])}{terms}")
    return lines
