"""Algebra that comes one statement at a time, as the strings of a JSON request do."""

from __future__ import annotations

import re
from typing import NamedTuple

from simplexd.formats.algebra.doubts import possible_units, refuse_exponents
from simplexd.formats.algebra.expressions import Linear, expression_in
from simplexd.formats.algebra.families import NoFamilies
from simplexd.formats.algebra.labels import labelled, refuse_numbers
from simplexd.formats.algebra.meaning import Interpreter
from simplexd.formats.algebra.remarks import Remarks, last_bracket
from simplexd.formats.algebra.signs import StatedBounds
from simplexd.formats.algebra.statements import Tokens
from simplexd.formats.algebra.tokens import kinds_of, tokens_of
from simplexd.formats.naming import SENSES
from simplexd.formats.text.draft import bounds_from
from simplexd.formats.text.reading import Integrality, line_error


class TypedRow(NamedTuple):
    """A row, with the words that only the whole model can judge.

    `possible_units` are among its terms. `possible_factor` is its name, if that is like the y of
    `<= 0.5 (y)`.
    """

    name: str | None
    terms: dict[str, float]
    bounds: tuple[float, float]
    possible_units: list[str]
    possible_factor: str | None


def read_objective(text: str) -> Linear:
    """Read a linear expression, which may follow a name and `=`."""
    tokens = _alone(text)
    if tokens[0].word in SENSES and re.match("N[N#:(]", kinds_of(tokens[:2])):
        raise line_error(1, "`max` or `min` goes in `sense`, and only the sum here")
    if kinds_of(tokens[:2]) == "Nr" and tokens[1].text == "=" and len(tokens) > 2:
        tokens = tokens[2:]
    return expression_in(tokens)


class ConstraintStrings:
    """Reads constraints one by one. Their sign conditions and declarations collect in `bounds`."""

    def __init__(self, relax_integrality: bool, warnings: list[str]) -> None:
        self.bounds = StatedBounds(Integrality(relax_integrality, warnings))
        self.interpreter = Interpreter(self.bounds, NoFamilies(), warnings)
        self._names: set[str | None] = set()

    def read(self, text: str, place: int) -> TypedRow | None:
        """The row, if any, that the string at this place states. The first place is 1."""
        refuse_numbers(tokens := _alone(text))
        statement = labelled(tokens, place, Remarks(None, place))
        if not (rows := list(self.interpreter.rows_of(statement))):
            return None
        if len(rows) > 1:
            raise line_error(1, "this states several constraints; give each by itself")
        terms, sides, line = rows[0]
        units = [word.text for word in possible_units(statement.tokens)]
        before, inner = last_bracket(tokens)
        is_like_a_factor = (
            kinds_of(before[-1:] + inner) == "#N" and statement.tokens[-1].kind != ")"
        )
        factor = inner[0].text if is_like_a_factor else None
        # A remark such as `(hours)` may come again, but a name may not.
        name = (
            statement.name if statement.names_a_row or statement.name not in self._names else None
        )
        self._names.add(name)
        return TypedRow(name, terms, bounds_from(sides, line), units, factor)


def _alone(text: str) -> Tokens:
    tokens = [token for token in tokens_of(text) if token.kind != "\n"]
    if not (tokens := tokens[:-1] if kinds_of(tokens[-1:]) == ";" else tokens):
        raise line_error(1, "it is empty")
    refuse_exponents(tokens)
    return tokens
