"""The writer of free MPS."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from simplexd.formats.mps.bounds import EXACT, LONGEST_PLAIN_NUMBER
from simplexd.formats.mps.reader import KEYWORDS
from simplexd.formats.naming import free_name
from simplexd.formats.text.writing import LONGEST_NAME, SafeNames, number_text
from simplexd.model.errors import InvalidModelError, quote
from simplexd.model.problem import Problem

_NO_BOUND = 1e30  # a free row is written with this, since readers drop further N rows


def mend_name(name: str) -> str:
    """Return a version of a row or column name that is safe to write in an MPS file.

    Spaces and unprintable characters become underscores. An underscore is put in front of a name
    that is empty, is an MPS keyword, or starts with a comment mark (* or $).
    """
    if not name.isprintable() or " " in name:
        name = "".join(c if c.isprintable() and c != " " else "_" for c in name)
    is_reserved = name.strip("'\"").upper() in (*KEYWORDS, "MARKER", "")
    return f"_{name}" if is_reserved or re.match(r"[*$]", name) else name


def write_mps(problem: Problem, comments: Sequence[str] = ()) -> str:
    """The problem as the text of a free MPS file, with the comments at its top."""
    return "\n".join(_lines(problem, comments)) + "\n"


def _lines(problem: Problem, comments: Sequence[str]) -> Iterator[str]:
    names = SafeNames(problem, mend_name)
    taken = {*names.constraints, *names.variables}
    objective, sides, widths, limits = (free_name(n, taken) for n in ("obj", "B", "R", "BND"))
    yield from (f"* {comment}" for comment in (*comments, *names.changes))
    yield f"NAME {mend_name(problem.name[:LONGEST_NAME])}" if problem.name else "NAME"
    if problem.sense == "max":
        yield from ("OBJSENSE", "    MAX")
    bounds = zip(problem.row_lower.tolist(), problem.row_upper.tolist(), strict=True)
    rows = [
        (name, *_row(name, *pair)) for name, pair in zip(names.constraints, bounds, strict=True)
    ]
    yield from ("ROWS", f" N  {objective}")
    yield from (f" {kind}  {name}" for name, kind, _, _ in rows)

    yield "COLUMNS"
    start, index = problem.column_start.tolist(), problem.row_index.tolist()
    values = problem.coefficients.tolist()
    for column, (name, cost) in enumerate(zip(names.variables, problem.cost.tolist(), strict=True)):
        if cost or start[column] == start[column + 1]:
            yield data_line("", name, objective, number_text(cost))
        for entry in range(start[column], start[column + 1]):
            yield data_line("", name, names.constraints[index[entry]], number_text(values[entry]))

    yield "RHS"
    if problem.offset:
        yield data_line("", sides, objective, number_text(-problem.offset))
    yield from (data_line("", sides, name, number_text(rhs)) for name, _, rhs, _ in rows if rhs)
    if any(width for *_, width in rows):
        yield "RANGES"
        yield from (data_line("", widths, name, width) for name, _, _, width in rows if width)
    yield "BOUNDS"
    bounds = zip(problem.lower.tolist(), problem.upper.tolist(), strict=True)
    for name, pair in zip(names.variables, bounds, strict=True):
        yield from (data_line(kind, limits, name, value) for kind, value in _bounds(*pair))
    yield "ENDATA"


def data_line(kind: str, first: str, second: str, value: str) -> str:
    """Format four fields as one line of an MPS section.

    The fields are padded with spaces. If the names have at most 8 characters, each field therefore
    starts at the position that fixed-format MPS requires.
    """
    return f" {kind:2} {first:8}  {second:8}  {value}".rstrip()


def _row(name: str, lower: float, upper: float) -> tuple[str, float, str]:
    """Return the MPS row type, right-hand side and RANGES value for a row with these bounds.

    The type is "E", "L" or "G". The RANGES value is text that reproduces the bounds exactly, or ""
    if the row needs none. Raises if `lower` exceeds `upper`.
    """
    if lower > upper:
        message = (
            "its lower bound exceeds its upper, which MPS cannot express; convert to LP or JSON"
        )
        raise InvalidModelError.at(f"constraint {quote(name)}", message)
    if lower == upper:
        return "E", lower, ""
    if lower == -math.inf:
        return "L", min(upper, _NO_BOUND), ""
    if upper == math.inf:
        return "G", lower, ""
    width = upper - lower
    for candidate in (width, math.nextafter(width, 0), math.nextafter(width, math.inf)):
        if lower + candidate == upper:
            return "G", lower, number_text(candidate)
        if upper - candidate == lower:
            return "L", upper, number_text(candidate)
    # No double bridges the two exactly. Our reader adds a range as long as this one in decimal.
    exact = EXACT.subtract(Decimal(repr(upper)), Decimal(repr(lower)))
    return "G", lower, f"{exact:.{max(len(exact.as_tuple().digits), LONGEST_PLAIN_NUMBER)}e}"


def _bounds(lower: float, upper: float) -> Iterator[tuple[str, str]]:
    """The type and the value of each BOUNDS line that a variable needs."""
    if lower == upper:
        yield "FX", number_text(lower)
    elif lower == -math.inf:
        yield "FR" if upper == math.inf else "MI", ""
    elif lower != 0 or upper < 0:  # a negative upper bound alone would free the lower
        yield "LO", number_text(lower)
    if lower != upper and upper < math.inf:
        yield "UP", number_text(upper)
