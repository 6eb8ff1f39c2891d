"""Parsing tokens as a linear expression, or as expressions joined by <=, >= or =."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, zip_longest

from simplexd.formats.algebra.symbols import DECLARATIONS, FILLERS
from simplexd.formats.algebra.tokens import Token
from simplexd.formats.naming import FUNCTION
from simplexd.formats.text.draft import Side, Sides
from simplexd.formats.text.reading import MIRRORED, line_error, unsupported
from simplexd.model.errors import quote

_LONGEST_CHAIN = 32
_FUNCTION = re.compile(rf"(?:{FUNCTION}|sum_\S+)", re.IGNORECASE)
_CALL = re.compile(
    rf"(?:\w+\.)?(?:{FUNCTION})[({{].*|[fgh]\([^\W\d]\d?(?:,[^\W\d]\d?)*\)", re.IGNORECASE
)


@dataclass(slots=True)
class Linear:
    """A linear expression: a coefficient for each variable's name, and a constant."""

    terms: dict[str, float] = field(default_factory=dict)
    constant: float = 0.0
    span: tuple[int, int] | None = None  # where a whole side is written

    def add(self, other: Linear, factor: float = 1.0) -> Linear:
        """Add `factor` times `other` to this expression in place, and return this expression."""
        for name, value in other.terms.items():
            self.terms[name] = self.terms.get(name, 0.0) + factor * value
        if other.constant:
            self.constant += factor * other.constant
        return self

    def scaled(self, factor: float, divisor: float) -> Linear:
        terms = {name: value * factor / divisor for name, value in self.terms.items()}
        return Linear(terms, self.constant and self.constant * factor / divisor)


def refuse_unknown(tokens: Sequence[Token], variables: Container[str]) -> None:
    """Raise at the first token that is an unsupported symbol or a function call.

    A name such as f(x) is a function call if x is among `variables`, and otherwise an indexed name.
    """
    for token, following in zip_longest(tokens, tokens[1:]):
        if token.kind == "?" or token.text == "s.t.":
            raise token.refused()
        if token.kind == "s" and following and following.kind == "E":
            raise following.refused()
        if token.kind == "*" and following and following.text == "+":
            raise following.unexpected("a factor after the multiplication sign")
        if token.kind == "A":
            raise unsupported("an indicator constraint or an implication", token.line)
        if token.word and following and following.kind in "(N#" and _FUNCTION.fullmatch(token.text):
            if following.word not in (*DECLARATIONS, *FILLERS):
                raise token.refused()
        elif token.text[-1] in ")}" and _CALL.fullmatch(token.text):
            if token.text[1] != "(":
                raise token.refused()
            if all(each in variables for each in token.text[2:-1].split(",")):
                message = "is a function; write out what it stands for, as a sum of terms"
                raise line_error(token.line, f"{quote(token.text)} {message}")


def expression_in(tokens: Sequence[Token]) -> Linear:
    """Parse a non-empty list of tokens as one linear expression."""
    parser = _Parser(tokens)
    expression = parser.sum()
    parser.require_end("+ or -")
    return expression


def rows_in(tokens: Sequence[Token]) -> Iterator[tuple[dict[str, float], Sides]]:
    """Parse expressions joined by relations, and yield the coefficients and bounds of each row.

    `x + y <= 4` and `1 <= x + y <= 4` each give one row. Any other chain, such as `x <= y <= z`,
    gives a row for each relation.
    """
    parser = _Parser(tokens)
    parts, relations = [parser.side()], []
    while parser.next_kind() == "r":
        relations.append(parser.take().text)
        parts.append(parser.side())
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
        first, middle, last = parts
        yield (
            middle.terms,
            [_side(middle, MIRRORED[relation], first), _side(middle, relation, last)],
        )
        return
    for left, right in pairwise(parts):
        own = relation
        if not left.terms:
            left, own, right = right, MIRRORED[relation], left
        yield Linear().add(left).add(right, -1.0).terms, [_side(left, own, right)]


def _side(left: Linear, relation: str, right: Linear) -> Side:
    """Return the right-hand side of `left relation right`, with all variables moved to the left.

    The result holds the relation and the constant of `right` minus the constant of `left`. For
    example, `x + 1 <= y + 5` becomes `x - y <= 4`, so the result is the bound `<= 4`.
    """
    is_as_written = not (left.constant or right.terms)
    return Side(relation, right.constant - left.constant, right.span if is_as_written else None)


class _Parser:
    """A recursive-descent parser of linear expressions.

    Multiplication may be implicit, as in `2x`, `2(x + y)` or `(1/2)x`.
    """

    def __init__(self, tokens: Sequence[Token]) -> None:
        self._tokens = tokens
        self._place = 0

    def next_kind(self) -> str:
        return self._tokens[self._place].kind if self._place < len(self._tokens) else ""

    def take(self) -> Token:
        if not self.next_kind():
            last = self._tokens[-1]
            raise line_error(last.line, f"something is missing after {quote(last.shown())}")
        self._place += 1
        return self._tokens[self._place - 1]

    def require_end(self, wanted: str) -> None:
        if self.next_kind():
            raise self.take().unexpected(wanted)

    def side(self) -> Linear:
        first = self._place
        total = self.sum()
        total.span = self._tokens[first].start, self._tokens[self._place - 1].end
        return total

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
