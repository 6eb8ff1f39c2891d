"""The reader of lp_solve's own LP format, whose statements end in semicolons."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from math import inf

from simplexd.formats.naming import SENSES, arithmetic_warnings, negative_upper_warning
from simplexd.formats.text.draft import Draft, Sides, bounds_from
from simplexd.formats.text.reading import (
    MIRRORED,
    Integrality,
    decimal_comma,
    line_error,
    unsupported,
)
from simplexd.model.errors import quote
from simplexd.model.limits import Limits
from simplexd.model.problem import Problem

_START = re.compile(rb"\s*(/\*|//|(max|min)[a-z]*\s*:[^;<>=]*;)", re.IGNORECASE)
_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|//[^\n]*", re.DOTALL)
_LABEL = re.compile(r"([^\s:;<>=]*)\s*:")
_DECLARATION = re.compile(r"(int|bin|binary|free|sec|sin|sos[12]?)\s+(?=[^\W\d])", re.IGNORECASE)
_NAME = r"[^\W\d](?:[\w{}/.&#$%~'@^]|\[[^][\s]*\]|\([^()\s]*\))*"
_NAME_TO_BLANK = r"[^\W\d][^\s<>=]*"  # lp_solve writes whatever names it was given
_WRITTEN_BY_LP_SOLVE = "/* Objective function */"
_TOKEN = r"""\s*(?:(?P<sign>[-+])|(?P<relation>[<>]=?|=[<>]?)|(?P<comma>[0-9]+,[0-9]+)
    |(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|(?<=[-+])(?i:inf|infinity)\b)
    (?:\s*\*)?|(?P<name>%s)|(?P<other>\S))"""


def is_lp_solve(text: bytes) -> bool:
    return _START.match(text) is not None


def read_lp_solve(
    text: bytes, limits: Limits, relax_integrality: bool, warnings: list[str]
) -> Problem:
    """Read UTF-8 text. Raises LineError at the first statement with a fault."""
    reader = _Reader(Draft(limits, warnings), Integrality(relax_integrality, warnings))
    return reader.read(text.decode())


@dataclass(slots=True)
class _Side:
    terms: list[tuple[str, float]] = field(default_factory=list)
    constant: float = 0.0


def _statements(text: str, warnings: list[str]) -> Iterator[tuple[str, int]]:
    """Each statement without its comments, and its first line."""
    *whole, rest = _COMMENT.sub(lambda comment: " " + "\n" * comment[0].count("\n"), text).split(
        ";"
    )
    line = 1
    for statement in (*whole, rest):
        body = statement.lstrip()
        first_line = line + statement.count("\n", 0, len(statement) - len(body))
        if statement is rest and body:
            warnings.append("The last statement has no ; so check that the file is not cut short.")
        if body:
            yield body.rstrip(), first_line
        line += statement.count("\n")


class _Reader:
    """Enters statements in a draft. Call `read` once."""

    def __init__(self, draft: Draft, integrality: Integrality) -> None:
        self._draft = draft
        self._integrality = integrality
        self._tokens = re.compile(_TOKEN % _NAME, re.VERBOSE)
        self._rows: dict[str, int] = {}
        self._line = 1
        self._lacks_a_sign = 0  # the first line on which a term does

    def read(self, text: str) -> Problem:
        if text.startswith(_WRITTEN_BY_LP_SOLVE) and not re.search(r"\w[<>=]|[\w.] [-+] ", text):
            self._tokens = re.compile(_TOKEN % _NAME_TO_BLANK, re.VERBOSE)
        statements = _statements(text, self._draft.warnings)
        first, self._line = next(statements, ("", 1))
        label = _LABEL.match(first)
        if label is None or (sense := SENSES.get(label[1].lower())) is None:
            message = (
                "start the objective with min: or max:, since lp_solve's versions assume either"
            )
            raise line_error(self._line, message)
        (objective, *more), _ = self._sides(first[label.end() :])
        if more:
            raise line_error(self._line, "the objective has a relation; is its ; missing?")
        draft = self._draft
        draft.set_objective(_summed(objective, _Side()), self._line)
        for statement, self._line in statements:
            self._read_statement(statement)
        self._add_warnings()
        return draft.problem(sense, objective.constant)

    def _read_statement(self, statement: str) -> None:
        if declaration := _DECLARATION.match(statement):
            self._declare(declaration[1].lower(), statement[declaration.end() :])
            return
        label = _LABEL.match(statement)
        name = label[1] or None if label else None
        body = statement[label.end() :] if label else statement
        parts, relations = self._sides(body)
        if not relations:
            raise line_error(self._line, "expected <=, >= or = in this statement")
        if name is not None and body.lstrip()[0] in "<>=":
            self._add_range(name, relations[0], parts)
            return
        if len(parts) == 2:
            is_flipped = not parts[0].terms
            left, right = parts[::-1] if is_flipped else parts
            relation = MIRRORED[relations[0]] if is_flipped else relations[0]
            sides = [(relation, right.constant - left.constant)]
        else:
            left, right, sides = parts[1], _Side(), self._two_sides(parts, relations)
        terms = _summed(left, right)
        if name is None and len(left.terms) + len(right.terms) == 1 and left.terms[0][1]:
            self._set_bounds(*left.terms[0], sides)
        else:
            row = len(self._draft.row_names)
            name = name or f"R{row + 1}"
            self._rows.setdefault(name, row)
            self._draft.add_row(name, terms, sides, self._line)

    def _two_sides(self, parts: list[_Side], relations: list[str]) -> Sides:
        if relations not in (["<", "<"], [">", ">"]) or parts[0].terms or parts[2].terms:
            message = (
                "two relations must point the same way, with numbers at both ends; is a ; missing?"
            )
            raise line_error(self._line, message)
        first, last = (parts[end].constant - parts[1].constant for end in (0, 2))
        return [(MIRRORED[relations[0]], first), (relations[0], last)]

    def _add_range(self, name: str, relation: str, parts: list[_Side]) -> None:
        """Give an earlier row its other side."""
        if name not in self._rows or len(parts) > 2 or parts[1].terms:
            raise line_error(self._line, f"expected a number for an earlier row {quote(name)}")
        lower, upper = bounds_from([(relation, parts[1].constant)], self._line)
        if relation != "<":
            self._draft.row_lower[self._rows[name]] = lower
        if relation != ">":
            self._draft.row_upper[self._rows[name]] = upper

    def _set_bounds(self, name: str, factor: float, sides: Sides) -> None:
        for stated, value in sides:
            relation = MIRRORED[stated] if factor < 0 else stated
            scaled = value / factor if abs(value) < 1e30 else value * factor * inf
            lower, upper = bounds_from([(relation, scaled)], self._line)
            if relation != "<":
                self._draft.lower[name] = lower
            if relation != ">":
                self._draft.upper[name] = upper

    def _declare(self, kind: str, listed: str) -> None:
        if kind.startswith("s"):
            raise unsupported(
                "SOS sets" if "sos" in kind else "semi-continuous variables", self._line
            )
        for name in re.findall(r"(?:[^\s,(\[]|\([^()\s]*\)|\[[^][\s]*\])+", listed):
            if re.search("[<>=]", name):
                raise line_error(self._line, f"expected names after {kind}, not {quote(name)}")
            if kind == "free":
                self._draft.lower[name] = -inf
                continue
            self._integrality.note(name, self._line)
            if kind != "int":
                self._draft.lower[name], self._draft.upper[name] = 0.0, 1.0

    def _sides(self, body: str) -> tuple[list[_Side], list[str]]:
        """A statement's expressions and the relations between them. Terms need no + between."""
        parts, relations = [_Side()], []
        sign, number, previous = 1.0, None, "relation"
        for token in self._tokens.finditer(body):
            kind = token.lastgroup or ""
            text = token[kind]
            if kind == "comma":
                raise decimal_comma(text, self._line)
            if kind == "other" or (kind == "relation" and previous == "sign"):
                raise line_error(self._line, f"expected a number or a variable, not {quote(text)}")
            if (previous, kind) in (("name", "name"), ("name", "number"), ("number", "number")):
                self._lacks_a_sign = self._lacks_a_sign or self._line
            if kind == "name":
                parts[-1].terms.append((text, sign * (1.0 if number is None else number)))
                sign, number = 1.0, None
            elif number is not None:
                parts[-1].constant += sign * number
                sign, number = 1.0, None
            if kind == "sign":
                sign *= -1.0 if text == "-" else 1.0
            elif kind == "number":
                number = float(text)
            elif kind == "relation":
                relations.append(text.strip("=") or "=")
                parts.append(_Side())
            previous = kind
        if previous == "sign" or (relations and previous == "relation"):
            raise line_error(self._line, "a number or a variable is missing at the statement's end")
        parts[-1].constant += 0.0 if number is None else sign * number
        return parts, relations

    def _add_warnings(self) -> None:
        draft = self._draft
        draft.warnings += arithmetic_warnings(list(draft.columns))
        if self._lacks_a_sign:
            draft.warnings.append(
                f"Terms with no sign between them, as on line {self._lacks_a_sign}, were added up."
            )
        for name, upper in draft.upper.items():
            if upper < 0 and name not in draft.lower:
                draft.warnings.append(negative_upper_warning(name))
                break


def _summed(left: _Side, right: _Side) -> dict[str, float]:
    terms: dict[str, float] = {}
    for sign, side in ((1.0, left), (-1.0, right)):
        for name, value in side.terms:
            terms[name] = terms.get(name, 0.0) + sign * value
    return terms
