"""Parsing tokens as a linear expression, or as a chain of relations between such."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from simplexd.formats.algebra.tokens import Token
from simplexd.formats.text.draft import Sides
from simplexd.formats.text.reading import MIRRORED, line_error, unsupported
from simplexd.model.errors import quote

_LONGEST_CHAIN = 32


@dataclass(slots=True)
class Linear:
    terms: dict[str, float] = field(default_factory=dict)
    constant: float = 0.0

    def add(self, other: Linear, factor: float = 1.0) -> Linear:
        """Add a multiple of another to this one, and return this one."""
        for name, value in other.terms.items():
            self.terms[name] = self.terms.get(name, 0.0) + factor * value
        if other.constant:
            self.constant += factor * other.constant
        return self

    def scaled(self, factor: float, divisor: float) -> Linear:
        terms = {name: value * factor / divisor for name, value in self.terms.items()}
        return Linear(terms, self.constant and self.constant * factor / divisor)


def expression_in(tokens: Sequence[Token]) -> Linear:
    """The expression that these tokens make up, of which there is at least one."""
    parser = _Parser(tokens)
    expression = parser.sum()
    parser.require_end("+ or -")
    return expression


def rows_in(tokens: Sequence[Token]) -> Iterator[tuple[dict[str, float], Sides]]:
    """The terms and sides of each row that a chain of relations states.

    That is one row, unless three or more expressions are compared and an outer one has variables.
    """
    parser = _Parser(tokens)
    parts, relations = [parser.sum()], []
    while parser.next_kind() == "r":
        relations.append(parser.take().text)
        parts.append(parser.sum())
    parser.require_end("+, -, <=, >= or =")
    line = tokens[-1].line
    if not relations:
        raise line_error(line, f"expected <=, >= or = after {quote(tokens[-1].text)}")
    if len(relations) > _LONGEST_CHAIN:
        raise line_error(line, f"at most {_LONGEST_CHAIN} relations may follow each other")
    if len(set(relations)) > 1:
        raise line_error(line, "both relations of a two-sided row must point the same way")
    if not any(part.terms for part in parts):
        raise line_error(line, "a constraint needs a variable")
    relation = relations[0]
    if len(parts) == 3 and relation != "=" and not (parts[0].terms or parts[2].terms):
        first, last = (parts[end].constant - parts[1].constant for end in (0, 2))
        yield parts[1].terms, [(MIRRORED[relation], first), (relation, last)]
        return
    for left, right in pairwise(parts):
        is_flipped = not left.terms
        difference = Linear().add(left, -1.0 if is_flipped else 1.0)
        difference.add(right, 1.0 if is_flipped else -1.0)
        own = MIRRORED[relation] if is_flipped else relation
        yield difference.terms, [(own, 0.0 - difference.constant)]


class _Parser:
    """Recursive descent. A factor may follow a number or a bracket with no * between them."""

    def __init__(self, tokens: Sequence[Token]) -> None:
        self._tokens = tokens
        self._place = 0

    def next_kind(self) -> str:
        return self._tokens[self._place].kind if self._place < len(self._tokens) else ""

    def take(self) -> Token:
        if not self.next_kind():
            last = self._tokens[-1]
            raise line_error(last.line, f"something is missing after {quote(last.text)}")
        self._place += 1
        return self._tokens[self._place - 1]

    def require_end(self, wanted: str) -> None:
        if self.next_kind():
            raise self.take().unexpected(wanted)

    def sum(self) -> Linear:
        total = self._product()
        while self.next_kind() == "s":
            total.add(self._product())
        return total

    def _product(self) -> Linear:
        product, times, over = self._factor(), 1.0, 1.0
        while True:
            last, kind = self._tokens[self._place - 1], self.next_kind()
            if kind in ("*", "/"):
                self.take()
            elif not (kind == "(" or (kind == "N" and last.kind != "N")):
                return product if times == over == 1 else product.scaled(times, over)
            factor = self._factor()
            if factor.terms and (kind == "/" or product.terms):
                part = "a division by a variable" if kind == "/" else "a product of variables"
                raise unsupported(part, last.line)
            if kind == "/":
                over *= factor.constant
            elif factor.terms:
                product, times = factor, times * product.constant
            else:
                times *= factor.constant
            if not over:
                raise line_error(last.line, "there is a division by zero")

    def _factor(self) -> Linear:
        sign = 1.0
        while (token := self.take()).kind == "s":
            sign *= -1.0 if token.text == "-" else 1.0
        if token.kind == "N":
            return Linear({token.text: sign})
        if token.kind == "#":
            return Linear({}, sign * token.value())
        if token.kind != "(":
            raise token.unexpected("a number, a variable or a bracket")
        inner = self.sum()
        if not self.next_kind():
            raise line_error(token.line, "a bracket is not closed")
        if (closing := self.take()).kind != ")":
            raise closing.unexpected("+, - or )")
        return inner if sign > 0 else Linear().add(inner, -1.0)
