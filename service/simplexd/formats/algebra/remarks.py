"""Interpreting the bracketed text at the end of a statement in a hand-typed model.

The text may be a remark such as `(labour)`, an equation number such as `(3)`, a declaration such as
`(x free)`, or a factor in a product.
"""

from __future__ import annotations

import re
from collections.abc import Container

from simplexd.formats.algebra.symbols import AFTER_A_GAP, DECLARATIONS, FILLERS
from simplexd.formats.algebra.tokens import Token, Tokens, as_written, kinds_of, names_of
from simplexd.formats.naming import FUNCTION, factor_complaint
from simplexd.formats.text.reading import LineError, line_error

_WORD = re.compile(r"(?=.*?[^\W\d]{3})[^\W\d]+(?:[-/][^\W\d]+)*")  # as `man-hours`, and not `u-v`
_EQUATION_NUMBER = re.compile(r"((?:[1-9][0-9]{0,2}\.)?)([0-9]{1,3})")


class Remarks:
    """Interprets the bracketed text at the end of a statement in a hand-typed model.

    That text may be a remark such as `(labour)`, a declaration such as `(x free)`, or arithmetic as
    in `2 (x + y)`. The constructor takes facts about the whole model that help to decide which.

    `variables` holds the model's variable names, or is None if they are unknown. `count` is the
    number of constraints. `numbers` holds the bracketed numbers that end statements, such as the 3
    of `x <= 4 (3)`.
    """

    def __init__(
        self, variables: Container[str] | None, count: int, numbers: Container[str] = ()
    ) -> None:
        self.variables = variables
        self._count = count
        self._numbers = numbers

    @classmethod
    def of_model(cls, statements: list[Tokens]) -> Remarks:
        variables: set[str] = set()
        numbers: set[str] = set()
        for place, statement in enumerate(statements):
            before, inner = last_bracket(statement)
            kinds = kinds_of(before)
            start = max(kinds.find(":"), -1 if place else kinds.find("r")) + 1
            variables.update(names_of(before[start or 3 * kinds.startswith("(N)") :]))
            numbers.update(token.text for token in inner if len(inner) == 1)
        return cls(variables, len(statements) - 1, numbers)

    def parted(self, statement: Tokens, place: int) -> tuple[Tokens, Tokens]:
        """Split a final bracketed remark off a statement such as `x <= 4 (labour)`.

        Returns two lists of tokens: the statement without the remark, and the remark. The second
        list is empty if there is no remark.

        A bracketed declaration is not a remark, and stays in the statement. For example,
        `y >= 0 (x free)` becomes `y >= 0, x free`.

        `place` is the statement's position in the model, which is 0 for the objective.
        """
        before, inner = last_bracket(statement)
        if not inner:
            return statement, []
        bracket = statement[len(before)]
        is_declaration = self._is_declaration(before, inner)
        if is_declaration and place:
            needs_comma = bool(before) and before[-1].kind != ","
            return before + [bracket.as_mark(",")] * needs_comma + inner, []
        if len(before) < 2:
            return statement, []
        if (
            before[-1].text == AFTER_A_GAP
            and kinds_of(inner) == "N"
            and inner[0].text in (self.variables or ())
        ):
            return before[:-1] + inner, []
        if before[-1].kind in "E,":
            before = before[:-1]
        elif kinds_of(inner) == "#":
            if not self._is_number(before, bracket, inner[0], place):
                return statement, []
        elif not (before[-1].kind in "N#)" and self._is_words(before, bracket, inner, place)):
            return statement, []
        if is_declaration:
            raise line_error(
                bracket.line, "declare variables on a line of their own, as in `x free`"
            )
        return before, inner

    def _is_declaration(self, before: Tokens, inner: Tokens) -> bool:
        """Whether the bracketed text that ends a statement declares a type, such as free.

        Examples are `x1 >= 0 (x2 free)` and `x, y >= 0 (integer)`. `inner` holds the tokens inside
        the brackets, and `before` holds the statement's tokens before the brackets.
        """
        names = [each.text for each in inner if each.word not in ("", *DECLARATIONS, *FILLERS)]
        declares = any(each.word in DECLARATIONS for each in inner)
        if not declares or set(kinds_of(inner)) - set("N,E"):
            return False
        if names:
            return all(map(self._may_be_variable, names))
        return not re.search("[N#]s|#N", kinds_of(before))

    def _may_be_variable(self, name: str) -> bool:
        if self.variables is None:
            return not _WORD.fullmatch(name)
        return name in self.variables

    def _is_words(self, before: Tokens, bracket: Token, inner: Tokens, place: int) -> bool:
        kinds, names = kinds_of(inner), names_of(inner)
        if re.fullmatch(FUNCTION, before[-1].word):
            return False
        if "NN" in kinds or "N#" in kinds:  # which no arithmetic has
            return True
        is_set_apart = bracket.follows_blank and kinds == "N" and before[-1].kind != ")"
        if self.variables is None:
            return is_set_apart
        if not any(name in self.variables for name in names):
            is_a_tag = bracket.follows_blank and kinds in ("N", "#N")  # such as (a) or (1a)
            return is_a_tag or _WORD.fullmatch(as_written(inner)) is not None
        if place and is_set_apart and before[-1].kind == "#":
            raise in_doubt(inner[0])
        return bool(place) and is_set_apart

    def _is_number(self, before: Tokens, bracket: Token, number: Token, place: int) -> bool:
        """Whether the bracketed number that ends a statement is an equation number.

        The (3) of `x + y <= 18 (3)` could number the equation, or could multiply the 18. Raises if
        the model does not show which is meant.

        `before` holds the tokens before the opening `bracket`. `place` is the statement's position
        in the model, which is 0 for the objective.
        """
        is_its_own = number.text in (str(place), str(place + 1))
        is_a_side = re.search("rs?#?s?$", kinds_of(before[-4:])) is not None
        if bracket.follows_blank and before[-1].kind in "N#)":
            if is_its_own or self._is_in_turn(number) or (place and self.is_a_count(number)):
                return True
            if before[-1].kind == "#" or number.value() >= 1:
                raise in_doubt(number)
        elif place and is_a_side and (is_its_own or self._is_in_turn(number)):
            raise in_doubt(number)  # `<= 18(3)`, `<= 18 - (3)` or `<= (3)`, on the third line
        return False

    def is_a_count(self, number: Token) -> bool:
        """Whether a number could be a constraint's serial number, as in `(3) x + y <= 4`.

        A serial number must be a whole number, and may exceed the model's number of constraints by
        at most two.
        """
        return number.text.isdigit() and number.value() <= self._count + 2

    def _is_in_turn(self, number: Token) -> bool:
        """Whether a bracketed number, such as (17), is part of a sequence of equation numbers.

        That is so for (17) if some statement in the model ends in (16) or (18). Numbers with a
        section prefix, such as (3.1) and (3.2), form a sequence too.
        """
        parts = _EQUATION_NUMBER.fullmatch(number.text)
        return parts is not None and any(
            f"{parts[1]}{int(parts[2]) + step}" in self._numbers for step in (-1, 1)
        )


def last_bracket(statement: Tokens) -> tuple[Tokens, Tokens]:
    """Split off the bracketed text that ends a statement, and return the two lists of tokens.

    For example, `x <= 4 (labour)` gives the tokens of `x <= 4` and the tokens of `labour`.

    Returns the whole statement and an empty list if the statement does not end in bracketed text.
    The same is returned if that text contains more brackets, or a relation such as `<=`.
    """
    kinds = kinds_of(statement)
    start = kinds.rfind("(")
    if start < 0 or not re.fullmatch(r"[^)r]+\)", kinds[start + 1 :]):
        return statement, []
    return statement[:start], statement[start + 1 : -1]


def in_doubt(token: Token) -> LineError:
    """Build the error for a bracketed word or number that can be read in two ways.

    For example, the `(y)` of `x <= 2 (y)` could multiply the 2, or could be the row's name.
    """
    return line_error(token.line, factor_complaint(token.text))
