"""The reader of typed algebra: what each statement means for the model."""

from __future__ import annotations

import re
from collections.abc import Iterator
from math import inf

from simplexd.formats.algebra.expressions import Linear, expression_in, rows_in
from simplexd.formats.algebra.lists import DECLARATIONS, declaration_in, pieces_of
from simplexd.formats.algebra.statements import (
    Tokens,
    refuse_units,
    statements_of,
    with_exponents_settled,
)
from simplexd.formats.algebra.tokens import kinds_of, tokens_of
from simplexd.formats.naming import SENSES
from simplexd.formats.text.draft import Draft, Sides, bounds_from
from simplexd.formats.text.reading import MIRRORED, Integrality, line_error
from simplexd.model.errors import quote
from simplexd.model.limits import Limits
from simplexd.model.problem import Problem

_SECTIONS = {"bounds": "bounds", "bound": "bounds", "end": "end"}
_SECTIONS |= {word: kind for word, kind in DECLARATIONS.items() if kind in ("integer", "binary")}
_OBJECTIVE_NAME = re.compile(r":?([N#]*:)?(?:N*(N)r)?")
_ROW_NAME = re.compile(r"([^r:]+):|([N#])\)")
_REMARK = re.compile(r"#(\([N#]+\))$")


def read_algebra(
    text: bytes, limits: Limits, relax_integrality: bool, warnings: list[str]
) -> Problem:
    """Read UTF-8 text. Raises LineError at the first line with a fault."""
    statements = with_exponents_settled(statements_of(tokens_of(text.decode())), warnings)
    if not statements:
        raise line_error(1, "there is no model; start with `maximize` or `minimize`")
    refuse_units(statements)
    return _Reader(Draft(limits, warnings), Integrality(relax_integrality, warnings)).read(
        statements
    )


def read_expression(text: str) -> Linear:
    """Read one linear expression by itself."""
    return expression_in(_alone(text))


def read_constraint(text: str) -> tuple[str | None, dict[str, float], tuple[float, float]]:
    """Read one constraint by itself, and return its name, its terms and its bounds."""
    name, tokens = _named(_alone(text))
    rows = list(rows_in(tokens))
    if len(rows) > 1:
        raise line_error(1, "this states several constraints; give each by itself")
    return name, rows[0][0], bounds_from(rows[0][1], 1)


def _alone(text: str) -> Tokens:
    if not (tokens := [token for token in tokens_of(text) if token.kind != "\n"]):
        raise line_error(1, "it is empty")
    return tokens


def _named(statement: Tokens) -> tuple[str | None, Tokens]:
    """Part a statement from its name: `name:` or `name)` before it, or `(name)` after it."""
    kinds = kinds_of(statement)
    if label := _ROW_NAME.match(kinds):
        name, rest = statement[: label.end() - 1], statement[label.end() :]
    elif (
        "r" in kinds
        and (remark := _REMARK.search(kinds))
        and statement[remark.start(1)].follows_blank
    ):
        name, rest = statement[remark.start(1) + 1 : -1], statement[: remark.start(1)]
    else:
        return None, statement
    if not rest:
        raise line_error(statement[-1].line, "a name needs a constraint after it")
    return "".join(" " * token.follows_blank + token.text for token in name).strip(), rest


class _Reader:
    """Enters statements in a draft. Call `read` once."""

    def __init__(self, draft: Draft, integrality: Integrality) -> None:
        self._draft = draft
        self._integrality = integrality
        self._section = ""
        self._free: dict[str, None] = {}
        self._numbered = 0  # the statements that came as items of a numbered list

    def read(self, statements: list[Tokens]) -> Problem:
        first, *rest = statements
        if (sense := SENSES.get(first[0].word)) is None:
            raise first[0].unexpected("Minimize or Maximize")
        heading = _OBJECTIVE_NAME.match(kinds_of(first), 1)
        assert heading is not None
        if heading[2] and first[heading.end() - 1].text != "=":
            raise first[heading.end() - 1].unexpected("an objective, and then a new line")
        body = first[heading.end() :]
        objective = expression_in(body) if body else Linear()
        self._draft.set_objective(objective.terms, first[-1].line)
        for statement in rest:
            self._read_statement(statement)
        if heading[2] and (name := first[heading.start(2)]).text in self._draft.columns:
            raise line_error(
                name.line, f"{quote(name.text)} names the objective, so it is no variable"
            )
        self._settle_signs()
        return self._draft.problem(sense, objective.constant)

    def _read_statement(self, statement: Tokens) -> None:
        if self._section == "end":
            raise statement[0].unexpected("nothing after End")
        if statement[0].word in _SECTIONS and kinds_of(statement) in ("N", "N:"):
            self._section = _SECTIONS[statement[0].word]
            return
        name, statement = _named(self._without_number(statement))
        if self._section in ("integer", "binary") and set(kinds_of(statement)) <= {"N", ","}:
            self._declare(self._section, [each.text for each in statement if each.word], statement)
            return
        names: list[str] = []
        for piece, listed in pieces_of(statement, self._draft.warnings):
            if declaration := declaration_in(piece):
                names = declaration[1] or names
                self._declare(declaration[0], names, piece)
                continue
            for terms, sides in rows_in(piece):
                names = listed or list(terms)
                is_bound = bool(listed) or (name is None and self._is_bound(piece, terms, sides))
                if is_bound:
                    self._bound(names, *terms.values(), sides=sides, line=piece[0].line)
                else:
                    self._draft.add_row(name, terms, sides, piece[0].line)

    def _without_number(self, statement: Tokens) -> Tokens:
        """Drop a leading `2.` or `(2)` that counts the statements, and is no coefficient."""
        number = self._numbered + 1
        for marks in ([f"{number}."], ["(", str(number), ")"]):
            start, rest = statement[: len(marks)], statement[len(marks) :]
            if [token.text for token in start] == marks and rest and rest[0].follows_blank:
                self._numbered = number
                return rest
        return statement

    def _is_bound(self, piece: Tokens, terms: dict[str, float], sides: Sides) -> bool:
        """Whether a relation on one variable is a bound, and not a row.

        A sign condition is, and so is whatever must lift the usual bound of zero to mean anything.
        """
        if len(terms) != 1 or kinds_of(piece).count("N") != 1 or 0.0 in terms.values():
            return False
        lower, upper = _on_variable(*terms.values(), sides=sides, line=piece[0].line)
        is_plain = list(terms.values()) == [1.0] and lower != upper
        is_sign = is_plain and (len(sides) == 2 or upper <= 0 or (lower <= 0 and upper == inf))
        return is_sign or self._section == "bounds"

    def _bound(self, names: list[str], factor: float, *, sides: Sides, line: int) -> None:
        """Tighten these variables' bounds."""
        lower, upper = _on_variable(factor, sides=sides, line=line)
        draft = self._draft
        for name in names:
            if lower > -inf or any(value == -inf for _, value in sides):
                draft.lower[name] = max(draft.lower.get(name, -inf), lower)
            draft.upper[name] = min(draft.upper.get(name, inf), upper)

    def _declare(self, kind: str, names: list[str], statement: Tokens) -> None:
        line = statement[0].line
        names = names or list(self._draft.columns)
        if kind in ("integer", "binary") and names:
            self._integrality.note(names[0], line)
        if kind == "free":
            self._free |= dict.fromkeys(names)
        elif kind != "integer":
            sides = {"nonnegative": [(">", 0.0)], "nonpositive": [("<", 0.0)]}
            self._bound(names, 1.0, sides=sides.get(kind, [(">", 0.0), ("<", 1.0)]), line=line)

    def _settle_signs(self) -> None:
        """Lift the usual bound of zero from free variables, and from those kept at or below it."""
        draft = self._draft
        negative = list(self._negative())
        for name in (*self._free, *negative):
            draft.lower.setdefault(name, -inf)
        if negative:
            draft.warnings.append(
                f"{quote(negative[0])} is at most {draft.upper[negative[0]]:g}, "
                "so it was given no lower bound."
            )

    def _negative(self) -> Iterator[str]:
        for name, upper in self._draft.upper.items():
            if upper <= 0 and name not in self._draft.lower and name not in self._free:
                yield name


def _on_variable(factor: float, *, sides: Sides, line: int) -> tuple[float, float]:
    """The bounds on a variable, given those on a multiple of it."""
    divided = [(MIRRORED[each] if factor < 0 else each, value / factor) for each, value in sides]
    return bounds_from(divided, line)
