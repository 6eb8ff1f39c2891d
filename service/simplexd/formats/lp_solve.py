"""The reader of lp_solve's own LP format, whose statements end in semicolons."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from math import inf

from simplexd.formats.naming import (
    SENSES,
    arithmetic_warnings,
    at_lines,
    loose_word_warning,
    negative_upper_warning,
)
from simplexd.formats.slips import names_used_at_most, with_warnings
from simplexd.formats.text.draft import Draft, Side, Sides, bounds_from, note_sides
from simplexd.formats.text.reading import (
    MIRRORED,
    Integrality,
    Reading,
    decimal_comma,
    line_error,
    unsupported,
)
from simplexd.model.errors import quote
from simplexd.model.problem import Problem

COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|//[^\n]*", re.DOTALL)
_LABEL = re.compile(r"([^\s:;<>=]*)\s*:")
_DECLARATION = re.compile(r"(int|bin|binary|free|sec|sin|sos[12]?)\s+(?=[^\W\d])", re.IGNORECASE)
NAME = (
    r"[^\W\d\u00bc-\u00be\u2150-\u215e](?:[\w{}/.&\#$%~'@^]++|\[[^][\s;]*+\]|[][]|\([\w,.]*+\))*+"
)
_NAME_TO_BLANK = r"[^\W\d][^\s<>=]*"  # lp_solve writes whatever names it was given
WRITTEN_BY_LP_SOLVE = "/* Objective function */"
_PARTED_TERM = re.compile(r"[\d.][ \t]*+\n\s*+[^\s+<>=-]")
_MOVED = (
    "A constant between two relations was moved to both sides; "
    "lp_solve 5.5.2.5 gives it the wrong sign on one."
)
_TOKEN = r"""\s*(?:(?P<sign>[-+])|(?P<relation>[<>]=?|=[<>]?)|(?P<comma>[0-9]+,[0-9]+)
    |(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|(?<=[-+])(?i:inf|infinity)\b)
    (?:\s*\*)?|(?P<name>%s)|(?P<other>\S))"""


def read_lp_solve(text: bytes, reading: Reading) -> Problem:
    """Parse UTF-8 text in lp_solve's LP format. Raises LineError at the first faulty statement."""
    source = text.decode()
    return _Reader(reading.of(source)).read(source)


@dataclass(slots=True)
class _Sum:
    """A linear expression: its terms, its constant, and its start and end offsets in the text."""

    span: tuple[int, int]
    terms: list[tuple[str, float]] = field(default_factory=list)
    constant: float = 0.0

    def side(self, relation: str, other: _Sum) -> Side:
        """Return the right-hand side of `self relation other`, with all variables moved left.

        The result holds the relation and the constant of `other` minus the constant of `self`. For
        example, `x + 1 <= y + 5` becomes `x - y <= 4`, so the result is the bound `<= 4`.
        """
        span = None if self.constant or other.terms else other.span
        return Side(relation, other.constant - self.constant, span)


def _statements(text: str, warnings: list[str]) -> Iterator[tuple[str, int, int]]:
    """Split the text at semicolons, and yield each statement with its offset and first line.

    Comments are replaced by blanks. A missing final semicolon adds a warning.
    """
    text = COMMENT.sub(lambda comment: re.sub(".", " ", comment[0]), text)
    line, reached = 1, 0
    for found in re.finditer(r"([^\s;][^;]*)(;?)", text):
        line, reached = line + text.count("\n", reached, found.start()), found.start()
        if not found[2]:
            warnings.append("The last statement has no ; so check that the file is not cut short.")
        yield found[1].rstrip(), reached, line


class _Reader:
    """Parses the statements of an lp_solve file and builds the Problem. Call `read` once."""

    def __init__(self, reading: Reading) -> None:
        self._draft = Draft(reading)
        self._integrality = Integrality(reading)
        self._positions = reading.positions
        self._tokens = re.compile(_TOKEN % NAME, re.VERBOSE)
        self._rows: dict[str, int] = {}
        self._offset, self._line = 0, 1  # of the current statement
        self._lacks_a_sign = 0  # the first line with no sign between two terms, or 0
        self._wrapped_lines: list[int] = []  # where what may be two statements begins
        self._last_words: set[str] = set()  # the names that end a statement, as a unit might

    def read(self, text: str) -> Problem:
        if text.startswith(WRITTEN_BY_LP_SOLVE) and not re.search(r"\w[<>=]|[\w.] [-+] ", text):
            self._tokens = re.compile(_TOKEN % _NAME_TO_BLANK, re.VERBOSE)
        statements = _statements(text, self._draft.warnings)
        first, self._offset, self._line = next(statements, ("", 0, 1))
        label = _LABEL.match(first)
        if label is None or (sense := SENSES.get(label[1].lower())) is None:
            message = (
                "start the objective with min: or max:, since lp_solve's versions assume either"
            )
            raise line_error(self._line, message)
        (objective, *more), _ = self._sums(first, label.end())
        if more:
            raise line_error(self._line, "the objective has a relation; is its ; missing?")
        draft = self._draft
        draft.set_objective(_summed(objective), self._line)
        for statement, self._offset, self._line in statements:
            self._read_statement(statement)
        self._add_warnings()
        problem = draft.problem(sense, objective.constant)
        unbounded = self._last_words - draft.lower.keys() - draft.upper.keys()
        loose = names_used_at_most(problem, dict.fromkeys(unbounded, 1))
        return with_warnings(problem, [loose_word_warning(word) for word in loose[:1]])

    def _read_statement(self, statement: str) -> None:
        if declaration := _DECLARATION.match(statement):
            self._declare(declaration[1].lower(), statement[declaration.end() :])
            return
        label = _LABEL.match(statement)
        name, start = (label[1] or None, label.end()) if label else (None, 0)
        parts, relations = self._sums(statement, start)
        if not relations:
            raise line_error(self._line, "expected <=, >= or = in this statement")
        if name is not None and statement[start:].lstrip()[0] in "<>=":
            self._add_range(name, relations[0], parts)
            return
        if len(parts) > 2:
            sums, sides = [parts[1]], self._two_sides(parts, relations)
        elif parts[0].terms:
            sums, sides = parts, [parts[0].side(relations[0], parts[1])]
            self._last_words.update(word for word, _ in parts[1].terms[-1:] if word.isalpha())
        else:
            sums, sides = parts[::-1], [parts[1].side(MIRRORED[relations[0]], parts[0])]
        terms = [term for each in sums for term in each.terms]
        if "\n" in statement and (len(dict(terms)) < len(terms) or _PARTED_TERM.search(statement)):
            self._wrapped_lines.append(self._line)
        if name is None and len(terms) == 1 and terms[0][1]:
            self._tighten(*terms[0], sides)
        else:
            row = len(self._draft.row_names)
            name = name or f"R{row + 1}"
            self._rows.setdefault(name, row)
            self._draft.add_row(name, _summed(*sums), sides, self._line)

    def _two_sides(self, parts: list[_Sum], relations: list[str]) -> Sides:
        if relations not in (["<", "<"], [">", ">"]) or parts[0].terms or parts[2].terms:
            message = (
                "two relations must point the same way, with numbers at both ends; is a ; missing?"
            )
            raise line_error(self._line, message)
        first, middle, last = parts
        if middle.constant and len(middle.terms) > 1 and _MOVED not in self._draft.warnings:
            self._draft.warnings.append(_MOVED)
        return [middle.side(MIRRORED[relations[0]], first), middle.side(relations[0], last)]

    def _add_range(self, name: str, relation: str, parts: list[_Sum]) -> None:
        """Set a bound of an earlier row, from a statement such as `name: >= 2`."""
        if name not in self._rows or len(parts) > 2 or parts[1].terms:
            raise line_error(self._line, f"expected a number for an earlier row {quote(name)}")
        sides, row = [parts[0].side(relation, parts[1])], self._rows[name]
        lower, upper = bounds_from(sides, self._line)
        note_sides(self._positions, "constraints", row, sides)
        if relation != "<":
            self._draft.row_lower[row] = lower
        if relation != ">":
            self._draft.row_upper[row] = upper

    def _tighten(self, name: str, factor: float, sides: Sides) -> None:
        """Set the bounds of the variable `name` from a statement such as `2 x <= 6`.

        `factor` is the variable's coefficient, here 2, and `sides` holds the stated bounds, here
        `<= 6`. Each bound is divided by `factor`. If the variable already has a lower or upper
        bound, the tighter of the old and the new one is kept.
        """
        draft = self._draft
        for stated in sides:
            is_huge = abs(stated.value) >= 1e30
            side = (stated._replace(value=stated.value * inf) if is_huge else stated).over(factor)
            lower, upper = bounds_from([side], self._line)
            note_sides(self._positions, "variables", name, [side])
            if side.relation != "<":
                draft.lower[name] = max(draft.lower.get(name, -inf), lower)
            if side.relation != ">":
                draft.upper[name] = min(draft.upper.get(name, inf), upper)

    def _declare(self, kind: str, listed: str) -> None:
        if kind.startswith("s"):
            raise unsupported(
                "SOS sets" if "sos" in kind else "semi-continuous variables", self._line
            )
        for name in re.findall(r"(?:[^\s,(\[]|\([^()\s]*\)|\[[^][\s]*\])+", listed):
            if re.search("[<>=]", name):
                raise line_error(self._line, f"expected names after {kind}, not {quote(name)}")
            if kind == "free":
                self._free(name)
                continue
            self._integrality.note(name, self._line)
            if kind != "int":
                self._draft.lower[name], self._draft.upper[name] = 0.0, 1.0

    def _free(self, name: str) -> None:
        draft = self._draft
        if draft.upper.get(name, inf) < inf:
            message = "has an upper bound, which lp_solve's `free` drops; write >= -1e30 instead"
            raise line_error(self._line, f"{quote(name)} {message}")
        if draft.lower.get(name, -inf) > -inf:
            draft.warnings.append(f"{quote(name)} is free, so its earlier lower bound was dropped.")
        draft.lower[name] = -inf

    def _sums(self, statement: str, start: int) -> tuple[list[_Sum], list[str]]:
        """Parse a statement into its linear expressions and the relations between them.

        Terms with no sign between them are added.
        """
        parts, relations = [_Sum((0, 0))], []
        sign, number, previous = 1.0, None, "relation"
        for token in self._tokens.finditer(statement, start):
            kind = token.lastgroup or ""
            text = token[kind]
            if kind == "comma":
                raise decimal_comma(text, self._line)
            if kind == "other" or (kind == "relation" and previous == "sign"):
                raise line_error(self._line, f"expected a number or a variable, not {quote(text)}")
            if (previous, kind) in (("name", "name"), ("name", "number"), ("number", "number")):
                self._lacks_a_sign = self._lacks_a_sign or self._line
            if kind != "relation":
                first = (
                    self._offset + token.start(kind)
                    if previous == "relation"
                    else parts[-1].span[0]
                )
                parts[-1].span = first, self._offset + token.end()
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
                parts.append(_Sum((0, 0)))
            previous = kind
        if previous == "sign" or (relations and previous == "relation"):
            raise line_error(self._line, "a number or a variable is missing at the statement's end")
        parts[-1].constant += 0.0 if number is None else sign * number
        return parts, relations

    def _add_warnings(self) -> None:
        draft = self._draft
        draft.warnings += arithmetic_warnings(list(draft.columns))
        if self._wrapped_lines:
            doubt = "this line has no ; and was read as one statement with the next."
            draft.warnings.append(at_lines(self._wrapped_lines, doubt))
        if self._lacks_a_sign:
            draft.warnings.append(
                f"Terms with no sign between them, as on line {self._lacks_a_sign}, were added up."
            )
        for name, upper in draft.upper.items():
            if upper < 0 and name not in draft.lower:
                draft.warnings.append(negative_upper_warning(name))
                break


def _summed(*sides: _Sum) -> dict[str, float]:
    """Return each variable's total coefficient in one expression, or in the difference of two.

    If two expressions are given, the second is subtracted from the first.
    """
    terms: dict[str, float] = {}
    for sign, side in zip((1.0, -1.0), sides, strict=False):
        for name, value in side.terms:
            terms[name] = terms.get(name, 0.0) + sign * value
    return terms
