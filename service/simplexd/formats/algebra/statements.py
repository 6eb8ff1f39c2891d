"""Grouping typed tokens into the objective and the statements after it.

People end a statement with a line, and go on to the next line where it is plainly unfinished.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from simplexd.formats.algebra.tokens import Token, kinds_of
from simplexd.formats.naming import exponent_warning
from simplexd.formats.text.reading import line_error
from simplexd.model.errors import quote

Tokens = list[Token]

_HEADING = re.compile(
    r"(subject to|such that|s\.t|st)( the)?( following)?( constraints?| restrictions?)? "
    r"|(constraints|restrictions) "
)
_LONGEST_HEADING = 5
_JOINERS = ("and", "where", "with")
_UNFINISHED = "sr*/(:"  # after a token of these kinds
_EXPONENT_OR_NAME = re.compile(r"([0-9.]+)([eE][0-9]+)")


def statements_of(tokens: Iterable[Token]) -> list[Tokens]:
    """The statements, without their headings. The first is the objective, from its sense on."""
    statements: list[Tokens] = []
    has_relation = is_closed = has_heading = False
    for line, ends_in_semicolon in _lines(tokens):
        if not has_heading and (cut := _heading_in(line, statements, is_closed)):
            before, line = line[: cut[0]], line[cut[1] :]
            if before and statements:
                statements[0] += before
            elif before:
                statements.append(before)
            has_heading = is_closed = True
        if not line:
            continue
        if statements and not is_closed and _goes_on(statements, has_relation, line):
            statements[-1] += line
        else:
            statements.append(line)
            has_relation = False
        has_relation |= "r" in kinds_of(line)
        is_closed = ends_in_semicolon
    return [each for each in map(_without_joiners, statements) if each]


def _lines(tokens: Iterable[Token]) -> Iterator[tuple[Tokens, bool]]:
    """The tokens up to each line end or semicolon, and whether it is a semicolon."""
    line: Tokens = []
    for token in tokens:
        if token.kind not in "\n;":
            line.append(token)
        elif line:
            yield line, token.kind == ";"
            line = []
    if line:
        yield line, False


def _heading_in(line: Tokens, statements: list[Tokens], is_closed: bool) -> tuple[int, int] | None:
    """Where a heading such as `subject to` starts and ends. After an operator it is a variable."""
    is_in_objective = not statements or (len(statements) == 1 and not is_closed)
    for start in range(0 if statements else 1, len(line) if is_in_objective else 1):
        previous = line[start - 1].kind if start else ""
        if not line[start].word or (previous and previous in "sr*/("):
            continue
        words = "".join(f"{each.word} " for each in line[start : start + _LONGEST_HEADING])
        if (heading := _HEADING.match(words)) and not (previous == "#" and heading[0] == "st "):
            end = start + heading[0].count(" ")
            following = kinds_of(line[end : end + 1])
            if following != "r":
                return start - (previous == ","), end + (following == ":")
    return None


def _goes_on(statements: list[Tokens], has_relation: bool, line: Tokens) -> bool:
    """Whether a line belongs to the last statement."""
    last, kinds = statements[-1], kinds_of(line)
    if len(statements) == 1:  # the objective, whose sense may have a line to itself
        if len(last) == 1 or last[-1].kind in _UNFINISHED:
            return True
        return kinds[0] in "s*/)" and "r" not in kinds
    if last[-1].kind in _UNFINISHED:
        return not (last[-1].kind == ":" and ":" in kinds)
    if has_relation:
        return False
    return last[-1].kind in ",#" or (kinds[0] in "sr*/)" and not _is_section(last))


def _is_section(statement: Tokens) -> bool:
    return len(statement) == 1 and statement[0].word in ("bounds", "bound")


def _without_joiners(statement: Tokens) -> Tokens:
    """Drop an `and` or the like at either end, and a comma at the end."""
    if statement[0].word in _JOINERS and kinds_of(statement[1:2]) not in ("s", "r"):
        statement = statement[1 + (kinds_of(statement[1:2]) == ":") :]
    if statement and statement[-1].word == "and":
        statement = statement[:-1]
    return statement[:-1] if statement and statement[-1].kind == "," else statement


def with_exponents_settled(statements: list[Tokens], warnings: list[str]) -> list[Tokens]:
    """Decide whether each token such as 2e1 is 20, or 2 times e1, and warn where it could be both.

    It is a term if e1 is a variable elsewhere, or its statement would have none. It stays a number
    as a coefficient, and as a whole right-hand side.
    """
    names = {token.text for statement in statements for token in statement if token.kind == "N"}
    said: dict[str, str] = {}

    def settled(statement: Tokens, first: int) -> Iterator[Token]:
        kinds = kinds_of(statement)
        has_variable = "N" in kinds[max(kinds.find(":") + 1, first) :]
        for place, token in enumerate(statement):
            parts = _EXPONENT_OR_NAME.fullmatch(token.text) if token.kind == "#" else None
            is_side = kinds[place - 1 : place + 2] == "r#" or kinds[: place + 2] == "#r"
            if not parts or kinds[place + 1 : place + 2] == "N":
                yield token
            elif (parts[2] in names or not has_variable) and not is_side:
                said.setdefault(
                    "term", f"{quote(token.text)} was read as {parts[1]} times {parts[2]}."
                )
                yield from (token._replace(text=parts[1]), token._replace(kind="N", text=parts[2]))
            else:
                if parts[2] in names:
                    said.setdefault("number", exponent_warning(token.text))
                yield token

    result = [list(settled(each, int(number == 0))) for number, each in enumerate(statements)]
    warnings += said.values()
    return result


def refuse_units(statements: list[Tokens]) -> None:
    """Refuse a word after a right-hand side, as in `<= 40 hours`, unless it is a known variable."""
    uses = Counter(token.text for each in statements for token in each if token.kind == "N")
    for statement in statements[1:]:
        if re.search("rs?#N$", kinds_of(statement[-4:])) and not statement[-1].word.startswith(
            "int"
        ):
            uses[statement[-1].text] -= 1
    for statement in statements[1:]:
        if statement[-1].kind == "N" and uses[statement[-1].text] == 0:
            raise line_error(
                statement[-1].line,
                f"{quote(statement[-1].text)} is no variable elsewhere; "
                "if it is a unit or a remark, put it after a #",
            )
