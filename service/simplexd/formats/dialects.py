"""Telling apart the texts that start with a sense: CPLEX LP, lp_solve's LP, and typed algebra.

A text that a file format reads is read as that, unless there is a sign that a person meant
something else by it.
"""

from __future__ import annotations

import re
from contextlib import suppress

from simplexd.formats.lp.reader import read_lp
from simplexd.formats.lp_solve import is_lp_solve, read_lp_solve
from simplexd.formats.naming import exponent_warning, looks_like_arithmetic
from simplexd.formats.slips import sign_warnings, with_slip_warnings, with_warnings
from simplexd.formats.text.reading import LineError
from simplexd.model.limits import Limits
from simplexd.model.problem import Problem

LARGEST_TYPED = 1 << 20  # bytes; a longer text comes from a program
_LISTED = "The `1.`, `2.` and so on that start the lines were read as a list, and not as factors."
_FROM_A_TOOL = re.compile(
    rb"\\(\*| LP format| Model| File| This file| Names that| model |ENCODING|Problem)"
)
_BOUNDS = re.compile(rb"^[ \t]*bounds?\b", re.IGNORECASE | re.MULTILINE)
_END = re.compile(rb"^[ \t]*end\b", re.IGNORECASE | re.MULTILINE)
_NUMBERED_LIST = re.compile(rb"^[ \t]*1\.[ \t].*\n[ \t]*2\.[ \t]", re.MULTILINE)
_INNER_POINT = re.compile(rb"\S[ \t]*+(?<![\d.])\d++\.(?!\d)")
_LIKE_AN_EXPONENT = re.compile(r"[eE]\d*")
_BARE_EXPONENT = re.compile(
    rb"(?<![\w.])[\d.]++(?:([eE]\d+)(?![ \t]*[\w*(])|([eE])[-+]\d+(?=[A-Za-z]))"
)


def read_typed(
    text: bytes, limits: Limits, relax_integrality: bool, warnings: list[str]
) -> Problem:
    from simplexd.formats.algebra.reader import read_algebra  # which a tool's file never loads

    problem = read_algebra(text, limits, relax_integrality, warnings.copy())
    return with_slip_warnings(with_warnings(problem, _sign_doubts(text, problem)))


def read_any_lp(
    text: bytes, limits: Limits, relax_integrality: bool, warnings: list[str]
) -> Problem:
    """Read UTF-8 text in its dialect. Raises the error of the one that gets furthest."""
    read = read_lp_solve if is_lp_solve(text) else read_lp
    if len(text) > LARGEST_TYPED:
        return read(text, limits, relax_integrality, warnings.copy())
    try:
        problem = read(text, limits, relax_integrality, warnings.copy())
    except LineError as error:
        try:
            return read_typed(text, limits, relax_integrality, warnings)
        except LineError as typed_error:
            is_plainer = error.is_of_model or read is read_lp_solve
            is_file = is_plainer or b":" in text or _END.search(text)
            raise (
                error if is_file and error.line + is_plainer > typed_error.line else typed_error
            ) from None
    if _FROM_A_TOOL.match(text):
        return problem
    if _seems_typed(text, problem, read is read_lp):
        with suppress(LineError):
            doubts = [_LISTED] if _is_numbered(text) and _END.search(text) else []
            return read_typed(text, limits, relax_integrality, [*warnings, *doubts])
    return with_slip_warnings(
        with_warnings(problem, [*_exponent_doubts(text, problem), *_sign_doubts(text, problem)])
    )


def _seems_typed(text: bytes, problem: Problem, is_cplex: bool) -> bool:
    names = set(problem.variable_names or ())
    odd = [name for name in names if looks_like_arithmetic(name)]
    if any("," in name and names.issuperset(name.split(",")) for name in odd):
        return True
    if any(
        not text[: found.start()].rstrip(b" \t+-").endswith((b"<", b">", b"="))
        for found in _exponents(text, problem)
    ):
        return True
    has_labels = 0 < problem.rows <= text.count(b":")
    has_bounds = _BOUNDS.search(text) is not None
    lacks_end = any("no End line" in warning for warning in problem.warnings)
    has_plain_signs = is_cplex and lacks_end and not (has_labels or has_bounds)
    if has_plain_signs or (is_cplex and not (has_labels or has_bounds) and _is_numbered(text)):
        return True
    divides_a_variable = any(name.partition("/")[0] in names for name in odd if "/" in name)
    has_only_paths = all(re.fullmatch(r"\w+/\d+", name) for name in odd) and not divides_a_variable
    return bool(odd) and not (has_labels and (has_bounds or (has_only_paths and not lacks_end)))


def _is_numbered(text: bytes) -> bool:
    """Whether lines start with `1.` and `2.`, and no number elsewhere is written like that."""
    return _NUMBERED_LIST.search(text) is not None and not _INNER_POINT.search(text)


def _exponents(text: bytes, problem: Problem) -> list[re.Match[bytes]]:
    """The first few numbers such as 2e1 that are no coefficient, where e1 may be a variable."""
    names = {
        name.encode() for name in problem.variable_names or () if _LIKE_AN_EXPONENT.fullmatch(name)
    }
    if problem.columns and not names:
        return []
    found = _BARE_EXPONENT.finditer(text)
    return [each for each in found if (each[1] or each[2]) in names or not names][:20]


def _exponent_doubts(text: bytes, problem: Problem) -> list[str]:
    return [exponent_warning(found[0].decode()) for found in _exponents(text, problem)[:1]]


def _sign_doubts(text: bytes, problem: Problem) -> list[str]:
    return [] if _BOUNDS.search(text) else sign_warnings(problem)
