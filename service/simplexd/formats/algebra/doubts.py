"""Tokens that can be read in two ways, which the rest of the model decides."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

from simplexd.formats.algebra.statements import Tokens
from simplexd.formats.algebra.tokens import DECLARATIONS, Token, kinds_of
from simplexd.formats.naming import as_term, exponent_warning, unit_complaint
from simplexd.formats.text.reading import line_error
from simplexd.model.errors import quote

_EXPONENT_OR_NAME = re.compile(r"([0-9.]+)([eE][0-9]+)")
_AFTER_A_SIDE = re.compile(r"rs?#N(?=$|[,(EN])")
_EXPONENT_OR_SUM = re.compile(r"([0-9.]+)([eE])([-+])([0-9]+)")


def with_exponents_settled(statements: list[Tokens], warnings: list[str]) -> list[Tokens]:
    """Decide whether each token such as 2e1 is 20, or 2 times e1, and warn where it could be both.

    It is a term if e1 is a variable elsewhere, or its statement would have none. It stays a number
    as a coefficient, and as a whole right-hand side. Likewise 2E+4F is a sum if E is a variable.
    """
    names = set(_uses_of(statements))
    said: dict[str, str] = {}

    def settled(statement: Tokens, first: int) -> Iterator[Token]:
        kinds = kinds_of(statement)
        has_variable = "N" in kinds[max(kinds.find(":") + 1, first) :]
        for place, token in enumerate(statement):
            parts = _EXPONENT_OR_NAME.fullmatch(token.text) if token.kind == "#" else None
            if kinds[place : place + 2] == "#N":
                yield from coefficient(token, statement[place + 1])
            elif not parts:
                yield token
            elif (parts[2] in names or not has_variable) and not _is_side(kinds, place):
                said.setdefault(
                    "term", f"{quote(token.text)} was read as {parts[1]} times {parts[2]}."
                )
                yield from (token._replace(text=parts[1]), token._replace(kind="N", text=parts[2]))
            else:
                if parts[2] in names:
                    said.setdefault("number", exponent_warning(token.text))
                yield token

    def coefficient(token: Token, name: Token) -> Iterator[Token]:
        parts = None if name.follows_blank else _EXPONENT_OR_SUM.fullmatch(token.text)
        if parts and parts[2] in names:
            said.setdefault("sum", f"{quote(token.text + name.text)} was read as two terms.")
            for kind, text in zip("#Ns#", parts.groups(), strict=True):
                yield Token(kind, text, token.line, follows_blank=False)
            return
        if _may_be_a_sum(token, name):
            said.setdefault("number", exponent_warning(token.text))
        yield token

    result = [list(settled(each, int(number == 0))) for number, each in enumerate(statements)]
    warnings += said.values()
    return result


def _uses_of(statements: list[Tokens]) -> Counter[str]:
    return Counter(token.text for each in statements for token in each if token.kind == "N")


def possible_units(statement: Tokens) -> list[Token]:
    """The words that follow a right-hand side's number, as in `<= 40 hours` or `<= 2y`."""
    words = (statement[found.end() - 1] for found in _AFTER_A_SIDE.finditer(kinds_of(statement)))
    return [word for word in words if word.word not in (*DECLARATIONS, "and")]


def refuse_units(objective: Tokens, constraints: list[Tokens]) -> None:
    """Refuse a possible unit, unless it is a known variable."""
    uses = _uses_of([objective, *constraints])
    words = [word for statement in constraints for word in possible_units(statement)]
    counts = Counter(word.text for word in words)
    for word in words:
        if uses[word.text] == counts[word.text]:
            raise line_error(word.line, unit_complaint(word.text))


def refuse_exponents(tokens: Tokens) -> None:
    """Refuse 2e1 as a term, or 2E+4F, in a statement that has no model round it to decide by."""
    kinds = kinds_of(tokens)
    for place, token in enumerate(tokens):
        following = tokens[place + 1] if kinds[place + 1 : place + 2] == "N" else None
        is_bare = not (following or _is_side(kinds, place))
        is_term = is_bare and _EXPONENT_OR_NAME.fullmatch(token.text)
        if is_term or (following and _may_be_a_sum(token, following)):
            term = as_term(token.text)
            message = f"write {quote(term)} for a variable, or else {token.value():.17g}"
            raise line_error(token.line, f"{quote(token.text)} can be read in two ways; {message}")


def _is_side(kinds: str, place: int) -> bool:
    """Whether the number at this place is all that there is on one side of a relation."""
    return kinds[place - 1 : place + 2] == "r#" or kinds[: place + 2] == "#r"


def _may_be_a_sum(number: Token, name: Token) -> bool:
    is_a_neighbour = len(name.text) == 1 and name.text.lower() in "abcdfgh"
    return (
        is_a_neighbour and not name.follows_blank and bool(_EXPONENT_OR_SUM.fullmatch(number.text))
    )
