"""The writer of CPLEX LP files. It uses only syntax that all solvers read in the same way."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Sequence

from simplexd.formats.lp.helpers import NO_ROW, NOTE, ONE, side_name
from simplexd.formats.lp.scanner import SECTIONS
from simplexd.formats.naming import free_name
from simplexd.formats.text.writing import SafeNames, comment_text, number_text, rows_of
from simplexd.model.problem import Problem

_WIDTH = 90  # lines are wrapped, since other readers limit their length
_RESERVED = frozenset(" ".join([*SECTIONS, "free"]).split())
_FORBIDDEN = re.compile(r"[^\w!\"#$%&(),.;?@'{}~]", re.ASCII)
# Some readers take any name that starts like a number, an exponent, inf or nan for one.
_BAD_START = re.compile(r"[\d.,;~]|e([\d.e]|$)|inf|nan|$", re.IGNORECASE)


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
    sides = list(zip(problem.row_lower.tolist(), problem.row_upper.tolist(), strict=True))
    has_one = bool(problem.offset) or not problem.columns
    helpers = {ONE: (1.0, 1.0)} if has_one else {}
    helpers |= {side_name(row): pair for row, pair in enumerate(sides) if not _relation(*pair)}
    note = [NOTE] if helpers or names.changes or not sides else []
    title = [f"model {comment_text(problem.name)}"] if problem.name else []
    # Any of these first lines lets the format detection see at once that a program wrote the file.
    opening = [*note, *title] or ["File written by simplexd"]
    yield from (f"\\ {comment}" for comment in (*opening, *comments, *names.changes))
    yield "Maximize" if problem.sense == "max" else "Minimize"
    # Zero costs are written too, since first mention is what orders the variables.
    terms = _terms(enumerate(problem.cost.tolist()), names.variables)
    constant = [f"{_signed(problem.offset)} {ONE}"] if has_one else []
    yield from _wrapped([f"{free_name('obj', set(names.constraints))}:", *terms, *constant])

    yield "Subject To"
    nothing = f"0 {(names.variables or [ONE])[0]}"
    for row, (name, entries) in enumerate(zip(names.constraints, rows_of(problem), strict=True)):
        ending = _relation(*sides[row]) or f"- {side_name(row)} = 0"
        yield from _wrapped([f"{name}:", *(_terms(entries, names.variables) or [nothing]), ending])
    if not sides:
        yield f" {NO_ROW}: {nothing} >= 0"

    yield "Bounds"
    bounds = zip(problem.lower.tolist(), problem.upper.tolist(), strict=True)
    for name, (lower, upper) in (*zip(names.variables, bounds, strict=True), *helpers.items()):
        if (lower, upper) == (-math.inf, math.inf):
            yield f" {name} free"
        elif lower == upper or (lower != 0 and upper == math.inf):
            yield f" {name} {_relation(lower, upper)}"
        elif upper < math.inf:
            yield f" {number_text(lower)} <= {name} <= {number_text(upper)}"
    yield "End"


def _signed(value: float) -> str:
    return f"{'-' if value < 0 else '+'} {number_text(abs(value))}"


def _terms(entries: Iterable[tuple[int, float]], names: list[str]) -> list[str]:
    return [f"{_signed(value)} {names[column]}" for column, value in entries]


def _relation(lower: float, upper: float) -> str:
    """Format a pair of bounds as a single relation, such as `<= 4` or `= 4`.

    Returns "" if both bounds are infinite, or if they are finite and different.
    """
    if lower == upper:
        return f"= {number_text(lower)}"
    if (lower == -math.inf) == (upper == math.inf):
        return ""
    return f">= {number_text(lower)}" if upper == math.inf else f"<= {number_text(upper)}"


def _wrapped(parts: list[str]) -> Iterator[str]:
    """Join the parts into lines of about _WIDTH characters, never splitting one."""
    line = ""
    for part in parts:
        if line and len(line) + len(part) > _WIDTH:
            yield line
            line = "  "
        line += f" {part}"
    yield line
