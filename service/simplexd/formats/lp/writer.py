"""The writer of CPLEX LP."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Sequence

from simplexd.formats.lp.reader import SECTIONS
from simplexd.formats.naming import free_name
from simplexd.formats.text.writing import SafeNames, comment_text, number_text, rows_of
from simplexd.model.problem import Problem

_WIDTH = 90  # lines are wrapped, since other readers limit their length
_RESERVED = frozenset(" ".join([*SECTIONS, "free"]).split())
_FORBIDDEN = re.compile(r"[^\w!\"#$%&(),.;?@'{}|~]")
# Some readers take any name that starts like a number, inf or nan for one.
_BAD_START = re.compile(r"[\d.,;]|inf|nan|$", re.IGNORECASE)


def _mend(name: str) -> str:
    """Change a name as needed for LP readers to take it as one name."""
    name = _FORBIDDEN.sub("_", name.replace("[", "(").replace("]", ")"))
    if name.count("(") != name.count(")"):
        name = name.replace("(", "_").replace(")", "_")
    if _BAD_START.match(name) or name.lower() in _RESERVED:
        name = f"_{name}"
    return f"{name}_" if name.endswith((",", ";")) else name


def write_lp(problem: Problem, comments: Sequence[str] = ()) -> str:
    """The problem as the text of an LP file, with the comments at its top."""
    return "\n".join(_lines(problem, comments)) + "\n"


def _lines(problem: Problem, comments: Sequence[str]) -> Iterator[str]:
    names = SafeNames(problem, _mend)
    title = [f"model {comment_text(problem.name)}"] if problem.name else []
    yield from (f"\\ {comment}" for comment in (*title, *comments, *names.changes))
    yield "Maximize" if problem.sense == "max" else "Minimize"
    # Zero costs are written too, since first mention is what orders the variables.
    terms = _terms(enumerate(problem.cost.tolist()), names.variables)
    constant = [_signed(problem.offset)] if problem.offset else []
    yield from _wrapped([f"{free_name('obj', set(names.constraints))}:", *terms, *constant])

    yield "Subject To"
    sides = zip(problem.row_lower.tolist(), problem.row_upper.tolist(), strict=True)
    for name, entries, (lower, upper) in zip(
        names.constraints, rows_of(problem), sides, strict=True
    ):
        terms = _terms(entries, names.variables) or [" ".join(["0", *names.variables[:1]])]
        before, after = _relations(lower, upper)
        yield from _wrapped([f"{name}:{before}", *terms, after])

    yield "Bounds"
    bounds = zip(problem.lower.tolist(), problem.upper.tolist(), strict=True)
    for name, (lower, upper) in zip(names.variables, bounds, strict=True):
        if (lower, upper) == (-math.inf, math.inf):
            yield f" {name} free"
        elif lower == upper or (lower != 0 and upper == math.inf):
            yield f" {name} {_relations(lower, upper)[1]}"
        elif upper < math.inf:
            yield f" {number_text(lower)} <= {name} <= {number_text(upper)}"
    yield "End"


def _signed(value: float) -> str:
    return f"{'-' if value < 0 else '+'} {number_text(abs(value))}"


def _terms(entries: Iterable[tuple[int, float]], names: list[str]) -> list[str]:
    return [f"{_signed(value)} {names[column]}" for column, value in entries]


def _relations(lower: float, upper: float) -> tuple[str, str]:
    """The text before and after a row's terms that gives it these bounds."""
    if lower == upper:
        return "", f"= {number_text(lower)}"
    if upper == math.inf:
        return "", f">= {number_text(max(lower, -1e30))}"
    return "" if lower == -math.inf else f" {number_text(lower)} <=", f"<= {number_text(upper)}"


def _wrapped(parts: list[str]) -> Iterator[str]:
    """Join the parts into lines of about _WIDTH characters, never splitting one."""
    line = ""
    for part in parts:
        if line and len(line) + len(part) > _WIDTH:
            yield line
            line = "  "
        line += f" {part}"
    yield line
