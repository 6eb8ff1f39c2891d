"""Parsing an objective or a constraint given as a separate string, as in a JSON request."""

from __future__ import annotations

import re
from typing import NamedTuple

from simplexd.formats.algebra.expressions import Linear, expression_in, refuse_unknown
from simplexd.formats.algebra.families import Families, with_quantifier
from simplexd.formats.algebra.labels import labelled, refuse_numbers
from simplexd.formats.algebra.meaning import Interpreter, loose_words_of_objective
from simplexd.formats.algebra.numbers import possible_units, with_numbers_settled
from simplexd.formats.algebra.remarks import Remarks, last_bracket
from simplexd.formats.algebra.scanner import tokens_of
from simplexd.formats.algebra.signs import StatedBounds
from simplexd.formats.algebra.tokens import Doubts, Tokens, kinds_of, names_of
from simplexd.formats.naming import SENSES
from simplexd.formats.text.draft import Sides
from simplexd.formats.text.reading import Reading, line_error


class TypedRow(NamedTuple):
    """A row parsed from a string, with ambiguous words to check once the whole model is known.

    `possible_units` lists names that were read as variables but may really be units, like the
    `hours` of `<= 40 hours`. `possible_factor` is a final bracketed word that was read as the row's
    name but may really be a factor, like the y of `<= 0.5 (y)`; it is None if there is none.
    """

    name: str | None
    terms: dict[str, float]
    sides: Sides
    possible_units: list[str]
    possible_factor: str | None


def read_objective(text: str, doubts: Doubts) -> tuple[Linear, list[str]]:
    """Parse an objective string such as `3x + 2y` or `z = 3x + 2y`.

    Returns the linear expression, and a list of the names that were read as variables but may not
    be meant as such. A last word may be a unit, as in `3x + 20 dollars`. A first word followed by a
    dash may be a label, as in `profit - 3x + 2y`.
    """
    tokens = _alone(text, doubts, 1)
    is_signed = kinds_of(tokens[:2]) == "Ns" and not all(each.follows_blank for each in tokens[2:3])
    if tokens[0].word in SENSES and (is_signed or re.match("N[N#:(]", kinds_of(tokens[:2]))):
        raise line_error(1, "`max` or `min` goes in `sense`, and only the sum here")
    if kinds_of(tokens[:2]) == "Nr" and tokens[1].text == "=" and len(tokens) > 2:
        tokens = tokens[2:]
    refuse_unknown(tokens, ())
    loose = names_of(loose_words_of_objective(tokens))
    return expression_in(with_numbers_settled(tokens, None, doubts)), loose


class ConstraintStrings:
    """Parses constraints given as separate strings, such as "x + 2y <= 4", one at a time.

    The variable bounds and declarations (such as `x free`) in the strings are collected in the
    attribute `bounds`. In errors and warnings, a string's position among the constraints, from 1,
    serves as its line number.
    """

    def __init__(self, reading: Reading) -> None:
        self.doubts = Doubts()
        self.bounds = StatedBounds(reading, self.doubts)
        self._families = Families([], (), reading.limits, self.doubts)
        self.interpreter = Interpreter(self.bounds, self._families, self.doubts)
        self._names: set[str | None] = set()

    def read(self, text: str, place: int) -> TypedRow | None:
        """Parse one constraint string, such as "x + 2y <= 4", and return it as a row.

        Returns None if the string only bounds or declares variables, as "x >= 0" does. `place` is
        the string's position among the constraints, counted from 1.
        """
        refuse_numbers(tokens := with_quantifier(_alone(text, self.doubts, place)))
        statement = labelled(tokens, place, Remarks(None, place), self.doubts)
        self._families.admit([statement.tokens])
        if not (rows := list(self.interpreter.rows_of(statement))):
            return None
        if len(rows) > 1:
            raise line_error(1, "this states several constraints; give each by itself")
        terms, sides, _ = rows[0]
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
        return TypedRow(name, terms, sides, names_of(possible_units(statement.tokens)), factor)


def _alone(text: str, doubts: Doubts, place: int) -> Tokens:
    tokens = [token for token in tokens_of(text, doubts, place) if token.kind != "\n"]
    if not (tokens := tokens[:-1] if kinds_of(tokens[-1:]) == ";" else tokens):
        raise line_error(1, "it is empty")
    return [token._replace(line=place) for token in tokens] if "\n" in text else tokens
