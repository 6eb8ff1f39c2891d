"""Separating the constraints of a hand-typed model from their bullets, list numbers and names."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from simplexd.formats.algebra.expressions import refuse_unknown
from simplexd.formats.algebra.lists import is_nonnegativity
from simplexd.formats.algebra.numbers import with_numbers_settled
from simplexd.formats.algebra.prose import check_remark
from simplexd.formats.algebra.remarks import Remarks, in_doubt, last_bracket
from simplexd.formats.algebra.symbols import DECLARATIONS
from simplexd.formats.algebra.tokens import Doubts, Token, Tokens, as_written, kinds_of
from simplexd.formats.naming import SENSES
from simplexd.formats.text.reading import line_error
from simplexd.model.errors import quote

_ROW_NAME = re.compile(r"([^r:]+):(?=.)|([N#])\)(?=.)|\((N)\)(?=[N#s(])")
_ABOUT_SIGNS = re.compile(r"negativ|\bsigns?\b|^bounds?$", re.IGNORECASE)
_WITH_A_POINT = re.compile(r"[0-9]+\.")
_KEPT_NUMBER = "a number such as `3.` that starts a line out of turn was read as a coefficient."
_LISTED = "the `1.`, `2.` and so on that start the lines were read as a list, and not as factors."
_CONSTANTS = "the `1 -`, `2 -` and so on that start the lines were read as sums, and not as a list."
_BULLETS = "the dashes that start the lines were read as a list, and not as minus signs."
MINUS_SIGNS = "the dash that starts the line was read as a minus sign, and not as a bullet."


class Statement(NamedTuple):
    """The tokens of a constraint or declaration, with its name and quantifier split off.

    `quantifier` is an ending such as `for all j`. `names_a_row` is true if the statement has a
    leading label that marks it as a constraint row. So `c1: x >= 0` is a row, although `x >= 0`
    alone would be a variable bound.
    """

    tokens: Tokens
    name: str | None
    names_a_row: bool
    quantifier: Token | None


def labelled(tokens: Tokens, place: int, remarks: Remarks, doubts: Doubts) -> Statement:
    """Build a Statement from a constraint's tokens, by splitting off its name and quantifier.

    The name may come first, as `cap:`, `cap)` or `(cap)`, or last, as `(cap)`. A quantifier is an
    ending such as `for all j`.

    Raises if the remaining tokens have an unsupported symbol or state a second objective. Ambiguous
    numbers in them are resolved, such as `2e1`, which may be 20 or 2 times a variable e1.

    `place` is the statement's position among the constraints, counted from 1. Warnings are added to
    `doubts`.
    """
    quantifier = tokens[-1] if tokens[-1].kind == "Q" and len(tokens) > 1 else None
    tokens = _without_declaring_colons(tokens[:-1] if quantifier else tokens)
    label: Tokens = []
    if (found := _ROW_NAME.match(kinds_of(tokens))) and not _is_a_term(found, tokens, remarks):
        label, tokens = tokens[slice(*found.span(found.lastindex or 0))], tokens[found.end() :]
    tokens, remark = remarks.parted(tokens, place)
    variables = remarks.variables or ()
    for words in filter(None, (label, remark)):
        check_remark(words, variables, doubts)
    if any(token.word in SENSES for token in label[:1] + tokens[:1]):
        if "r" not in kinds_of(tokens):
            raise line_error(tokens[0].line, "there is a second objective; a model has one")
        if [each.text for each in tokens[1:2]] == ["="]:
            doubts.add(tokens[0].line, "this is a constraint, since a model has one objective.")
    refuse_unknown(tokens, variables)
    is_a_point = re.fullmatch("Nrs?#(?:,Nrs?#)+", kinds_of(tokens))
    if is_a_point and all(token.text == "=" for token in tokens if token.kind == "r"):
        doubts.add(tokens[0].line, "these values were read as constraints, and not as a solution.")
    for found in re.finditer(r"(?:^s|[N#])\((#)\)", kinds_of(tokens)):
        if tokens[found.start(1) - 1].follows_blank and tokens[found.start(1)].text.isdigit():
            doubts.add(tokens[found.start()].line, "a number in brackets was read as a factor.")
    tokens = with_numbers_settled(tokens, remarks.variables, doubts)
    name = as_written(label or remark)
    return Statement(
        tokens, name or None, bool(label) and not _ABOUT_SIGNS.search(name), quantifier
    )


def _is_a_term(found: re.Match[str], tokens: Tokens, remarks: Remarks) -> bool:
    """Whether a bracketed name that starts a constraint is a variable, rather than the row's name.

    For example, `(x)` is a variable in `(x)+y <= 4`, but `(cap)` is a name in `(cap) x <= 4`.
    Raises if both readings are plausible. `found` is the pattern match for the possible row name.
    """
    if not found[3] or re.match("#?N", kinds_of(tokens[3:5])):
        return False
    if remarks.variables is not None and tokens[1].text not in remarks.variables:
        return False
    if tokens[3].follows_blank:
        raise in_doubt(tokens[1])
    return True


def _without_declaring_colons(tokens: Tokens) -> Tokens:
    """Rewrite a declaration that has a colon, so that it is not mistaken for a labelled row.

    `x: free` becomes `x free`, and `Integer: x, y >= 0` becomes `x, y >= 0, integer`.
    """
    kinds = kinds_of(tokens)
    if kinds.startswith("N:N") and tokens[0].word in DECLARATIONS:
        if set(kinds[2:]) <= set("N,E"):
            return [*tokens[2:], tokens[0]]
        if is_nonnegativity(tokens[2:]):
            return [*tokens[2:], tokens[1].as_mark(","), tokens[0]]
    if re.search(r"(^|,)N:N$", kinds[-4:]) and tokens[-1].word in DECLARATIONS:
        return [*tokens[:-2], tokens[-1]]
    return tokens


def without_bullets(constraints: list[Tokens], doubts: Doubts) -> list[Tokens]:
    """Remove the stars or dashes that start constraints written as a bulleted list.

    A leading dash could also be a minus sign. The dashes are removed only if every constraint
    starts with one, and at least one of them is clearly a bullet. A dash is clearly a bullet before
    a row's name, as in `- cap: x <= 4`, or before a non-negativity condition, as in `- x, y >= 0`.
    """
    starred = [each[0].line for each in constraints if each[0].kind == "*"]
    for line in starred if 2 * len(starred) <= len(constraints) else ():
        doubts.add(line, "the star that starts the line was read as a bullet.")
    constraints = [_without_first("*", each) for each in constraints]
    stated = [each for each in constraints if "r" in kinds_of(each)]
    dashed = [each[1:] for each in stated if each[0].text == "-" and each[1].follows_blank]
    has_bullets = any(
        ":" in kinds_of(each) or is_nonnegativity(last_bracket(each)[0]) for each in dashed
    )
    are_bullets = has_bullets and len(dashed) == len(stated) > 1
    lines = [
        dash.line
        for each in stated
        for before, dash, after in zip([None, *each], each, each[1:], strict=False)
        if dash.text == "-" and after.follows_blank
        if before is None or (before.kind == ":" and before.line < dash.line)
    ]
    is_the_only_row = sum(not is_nonnegativity(each) for each in stated) == 1
    for line in lines if has_bullets or len(lines) > 1 or is_the_only_row else ():
        doubts.add(line, _BULLETS if are_bullets else MINUS_SIGNS)
    return [_without_first("-", each) for each in constraints] if are_bullets else constraints


def _without_first(mark: str, tokens: Tokens) -> Tokens:
    return tokens[1:] if tokens[0].text == mark and len(tokens) > 1 else tokens


def without_numbers(
    constraints: list[Tokens], remarks: Remarks, has_end: bool, doubts: Doubts
) -> Iterator[Tokens]:
    """Yield the constraints with any leading list number, such as `(2)` or `2.`, removed.

    A leading `2.` could also be a coefficient. It is not removed if the constraints write other
    numbers with a final decimal point, as in `2. x + 3. y <= 4`.

    `has_end` is true if the text has an `End` line, which suggests an LP file. LP files have no
    list numbers, so removing a `2.` then adds a warning to `doubts`.
    """
    has_points = any(
        _WITH_A_POINT.fullmatch(each.text) for line in constraints for each in line[1:]
    )
    numbered = sum(map(_starts_with_bracketed_number, constraints))
    counted = 0
    if [[each.text for each in line[:2]] for line in constraints[:2]] == [["1", "-"], ["2", "-"]]:
        doubts.add(constraints[0][0].line, _CONSTANTS)
    for statement in constraints:
        kinds, first = kinds_of(statement), statement[0]
        if _starts_with_bracketed_number(statement):
            is_like_a_factor = "(#)" in kinds[3:-1] or (kinds[3] == "(" and numbered == 1)
            if is_like_a_factor or not remarks.is_a_count(statement[1]):
                raise in_doubt(statement[1])
            statement = statement[3:]
        elif not has_points and _starts_with_pointed_number(statement):
            if statement[1].follows_blank and (first.text == f"{counted + 1}." or kinds[1] == "#"):
                if has_end:
                    doubts.add(first.line, _LISTED)
                statement = statement[1:]
            elif ":" not in kinds:
                doubts.add(first.line, _KEPT_NUMBER)
            counted = int(first.text[-10:-1]) if counted or statement[0] is not first else 0
        yield statement


def refuse_numbers(statement: Tokens) -> None:
    """Raise if a constraint that was given as a separate string starts with `(2)` or `2.`.

    Any such leading number could be either a list number or a coefficient. A single constraint
    gives no evidence of which is meant.
    """
    if _starts_with_bracketed_number(statement):
        raise in_doubt(statement[1])
    if _starts_with_pointed_number(statement) and statement[1].follows_blank:
        message = "may be a factor or the number of a line; leave it out, or else its point"
        raise line_error(statement[0].line, f"{quote(statement[0].text)} {message}")


def _starts_with_bracketed_number(statement: Tokens) -> bool:
    return bool(re.match(r"\(#\)[^r*/]", kinds_of(statement[:4]))) and statement[3].follows_blank


def _starts_with_pointed_number(statement: Tokens) -> bool:
    is_pointed = _WITH_A_POINT.fullmatch(statement[0].text) is not None
    return is_pointed and kinds_of(statement[1:2]) not in ("", "r")
