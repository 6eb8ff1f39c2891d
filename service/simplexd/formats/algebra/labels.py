"""The names and numbers that people put before or after a constraint."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

from simplexd.formats.algebra.statements import Tokens
from simplexd.formats.algebra.tokens import Token, kinds_of
from simplexd.formats.text.reading import LineError, line_error
from simplexd.model.errors import quote

_ROW_NAME = re.compile(r"([^r:]+):|([N#])\)|\((N)\)(?=#?N)")
_REMARK = re.compile(r"[#N](E?\(([N#]+)\))$")
_KEPT_NUMBER = "A number such as `3.` that starts a line out of turn was read as a coefficient."
_WITH_A_POINT = re.compile(r"[0-9]+\.")


def named(statement: Tokens) -> tuple[str | None, Tokens]:
    """Part a statement from its name: `a:`, `a)` or `(a)` before it, or `(a)` after it."""
    kinds = kinds_of(statement)
    if label := _ROW_NAME.match(kinds):
        name, rest = statement[slice(*label.span(label.lastindex or 0))], statement[label.end() :]
    elif (
        "r" in kinds
        and (remark := _REMARK.search(kinds))
        and statement[remark.start(1)].follows_blank
    ):
        name, rest = statement[slice(*remark.span(2))], statement[: remark.start(1)]
    else:
        return None, statement
    if not rest:
        raise line_error(statement[-1].line, "a name needs a constraint after it")
    return "".join(" " * token.follows_blank + token.text for token in name).strip(), rest


def without_numbers(statements: list[Tokens], warnings: list[str]) -> Iterator[Tokens]:
    """The constraints without a leading `(2)` or `2.` that counts them.

    Where other numbers are written in the same way, those are coefficients too.
    """
    has_points = any(_WITH_A_POINT.fullmatch(each.text) for line in statements for each in line[1:])
    counted = 0
    for statement in statements[1:]:
        kinds, first = kinds_of(statement), statement[0]
        if re.match(r"\(#\)[^r*/]", kinds) and statement[3].follows_blank:
            if not _is_a_count(statement[1], statements) or "(#)" in kinds[3:-1]:
                raise _in_doubt(statement[1])
            statement = statement[3:]
        elif not has_points and _WITH_A_POINT.fullmatch(first.text) and kinds[1:2] not in ("", "r"):
            if statement[1].follows_blank and (first.text == f"{counted + 1}." or kinds[1] == "#"):
                counted += 1
                statement = statement[1:]
            elif statement[1].follows_blank and _KEPT_NUMBER not in warnings:
                warnings.append(_KEPT_NUMBER)
        yield statement


def refuse_factors_as_names(statements: list[Tokens], uses: Counter[str]) -> None:
    """Refuse a last bracket, as in `<= 0.5 (y)`, if it could as well be a factor as a name."""
    ends = [
        each[-2]
        for each in statements
        if re.fullmatch(r"#\([N#]\)", kinds_of(each[-4:]))
        and each[-3].follows_blank
        and "r" in kinds_of(each)
    ]
    as_names = Counter(token.text for token in ends)
    for token in ends:
        is_variable = uses[token.text] > as_names[token.text]
        if is_variable or (token.kind == "#" and not _is_a_count(token, statements)):
            raise _in_doubt(token)


def _is_a_count(token: Token, statements: list[Tokens]) -> bool:
    return token.text.isdigit() and token.value() <= len(statements) + 2


def _in_doubt(token: Token) -> LineError:
    shown = quote(f"({token.text})")
    return line_error(
        token.line, f"{shown} may be a factor or a name; write * for a factor, or `name:` first"
    )
