"""Resolving ambiguous numbers in a hand-typed model, such as `2e1`, `100,000` and `40 hours`."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator

from simplexd.formats.algebra.symbols import DECLARATIONS
from simplexd.formats.algebra.tokens import Doubts, Token, Tokens, kinds_of
from simplexd.formats.naming import as_term, exponent_warning
from simplexd.formats.text.reading import decimal_comma, line_error
from simplexd.model.errors import quote

_EXPONENT_OR_NAME = re.compile(r"([0-9.]+)([eE][0-9]+)")
_EXPONENT_OR_SUM = re.compile(r"([0-9.]+)([eE])([-+])([0-9]+)")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]*)?")
_AFTER_A_SIDE = re.compile(r"rs?#N(?=$|[,(EN])")


def with_numbers_settled(
    tokens: Tokens, variables: Container[str] | None, doubts: Doubts
) -> Tokens:
    """Resolve a statement's ambiguous numbers, such as `100,000` and `2e1`, and return its tokens.

    `variables` holds the model's variables, or is None if they are not known.
    """
    return list(_with_exponents(_with_thousands(tokens, doubts), variables, doubts))


def possible_units(statement: Tokens) -> Tokens:
    """Return the words after a right-hand side's number, which may be units or variables.

    Examples are the `hours` of `<= 40 hours` and the `y` of `<= 2y`.
    """
    words = (statement[found.end() - 1] for found in _AFTER_A_SIDE.finditer(kinds_of(statement)))
    return [word for word in words if word.word not in (*DECLARATIONS, "and")]


def _with_thousands(tokens: Tokens, doubts: Doubts) -> Tokens:
    """Merge the tokens of a number with thousands separators, such as `100,000`, into one.

    Raises if the digits are not grouped in thousands, or if the comma could separate two
    constraints.
    """
    kinds = "".join(
        "_" if each.follows_blank and each.kind in "#," else each.kind for each in tokens
    )
    joined, reached = [], 0
    for found in re.finditer(r"[_#](?:,#)++", kinds):
        if (first := tokens[found.start()]).kind != "#":
            continue
        parts = tokens[slice(*found.span())]
        written = "".join(token.text for token in parts)
        before, after = kinds[reached : found.start()], kinds[found.end() : found.end() + 200]
        is_list = "r" in before.rpartition(",")[2] and "r" in re.split("[,_]", after)[0]
        if is_list or not _THOUSANDS.fullmatch(written):
            raise decimal_comma(written, first.line)
        if len(parts) == 3 and "." not in written[:-1]:
            doubts.add(
                first.line, "a comma was read as a thousands separator, and not a decimal comma."
            )
        joined += tokens[reached : found.start()]
        joined.append(first._replace(text=written.replace(",", ""), end=parts[-1].end))
        reached = found.end()
    return joined + tokens[reached:]


def _with_exponents(
    tokens: Tokens, variables: Container[str] | None, doubts: Doubts
) -> Iterator[Token]:
    """Yield a statement's tokens, splitting numbers that only look like scientific notation.

    For example, `2e1` may mean 20, or 2 times a variable e1. Likewise `2E+4F` may mean 20000 times
    F, or the two terms 2E and 4F. The second reading is chosen if e1 (or E) is among the model's
    `variables`, or if the statement would otherwise have no variable.

    Only ambiguous uses are considered. In `2e1 x` and in `x <= 2e1`, the `2e1` is always 20.

    Pass None for `variables` if the model's variables are unknown. An ambiguous number then causes
    an error.
    """
    kinds = kinds_of(tokens)
    for place, token in enumerate(tokens):
        is_coefficient = kinds[place : place + 2] == "#N"
        pattern = _EXPONENT_OR_SUM if is_coefficient else _EXPONENT_OR_NAME
        parts = pattern.fullmatch(token.text) if token.kind == "#" else None
        if not parts or (is_coefficient and tokens[place + 1].follows_blank):
            yield token
            continue
        # E is a likely name where the next variable is one of its neighbours in the alphabet.
        is_likely = is_coefficient and tokens[place + 1].word in tuple("abcdfgh")
        is_side = kinds[place - 1 : place + 2] == "r#" or kinds[: place + 2] == "#r"
        if variables is None and (is_likely or not (is_coefficient or is_side)):
            message = (
                f"write {quote(as_term(token.text))} for a variable, or else {token.value():.17g}"
            )
            raise line_error(token.line, f"{quote(token.text)} can be read in two ways; {message}")
        is_variable = variables is not None and parts[2] in variables
        if is_side or not (is_variable or "N" not in kinds):
            if is_variable or is_likely or (not is_side and parts[2][0] + "1" in (variables or ())):
                doubts.add(token.line, exponent_warning(token.text))
            yield token
            continue
        written = token.text + (tokens[place + 1].text if is_coefficient else "")
        reading = "two terms" if is_coefficient else f"{parts[1]} times {parts[2]}"
        doubts.add(token.line, f"{quote(written)} was read as {reading}.")
        for kind, text in zip("#Ns#", parts.groups(), strict=False):
            yield token._replace(kind=kind, text=text, word=text.lower() * (kind == "N"))
