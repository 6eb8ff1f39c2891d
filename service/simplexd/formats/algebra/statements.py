"""Grouping typed tokens into the objective and the statements after it.

People end a statement with a line, and go on to the next line where it is plainly unfinished.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from simplexd.formats.algebra.tokens import DECLARATIONS, Token, kinds_of
from simplexd.formats.naming import SENSES
from simplexd.formats.text.reading import line_error

Tokens = list[Token]

_HEADING = re.compile(
    r"(subject(ed)? to|sub to|such that|s[./]?t:?)"
    r"( the)?( following)?( constraints?| restrictions?)? "
    r"|(constraints|restrictions) "
)
_LONGEST_HEADING = 5
_JOINERS = ("and", "where", "with")
_LOOSE_TERMS = "these terms may end the constraint above or begin the next; join them to their own"
_UNFINISHED = "sr*/(:"  # after a token of these kinds


def statements_of(tokens: Iterable[Token]) -> list[Tokens]:
    """The statements, without their headings. The first is the objective, from its sense on."""
    statements: list[Tokens] = []
    has_relation = is_closed = has_heading = False
    for line, ends_in_semicolon in _lines(tokens):
        line = line if statements else _from_its_sense(line)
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
            if has_relation and not is_closed and line[0].kind == "s" and "r" not in kinds_of(line):
                raise line_error(line[0].line, _LOOSE_TERMS)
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


def _from_its_sense(line: Tokens) -> Tokens:
    """An objective's line with the sense first: after `Objective:`, or from `-> max` at its end."""
    kinds = kinds_of(line)
    if kinds.endswith("AN") and line[-1].word in SENSES:
        return [line[-1], *line[:-2]]
    label = re.match("N+:(?=N)", kinds)
    if label and line[0].word not in SENSES and line[label.end()].word in SENSES:
        return line[label.end() :]
    return line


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
                is_abbreviated = [each.text for each in line[end : end + 3]] == ["(", "s.t.", ")"]
                return start - (previous == ","), end + (following == ":") + 3 * is_abbreviated
    return None


def _goes_on(statements: list[Tokens], has_relation: bool, line: Tokens) -> bool:
    """Whether a line belongs to the last statement."""
    last, kinds = statements[-1], kinds_of(line)
    if kinds == "Q":
        return True
    if len(statements) == 1:  # the objective, whose sense may have a line to itself
        if len(last) == 1 or last[-1].kind in _UNFINISHED:
            return True
        return kinds[0] in "s*/)" and "r" not in kinds
    if last[-1].kind in _UNFINISHED:
        return not (last[-1].kind == ":" and ":" in kinds)
    if has_relation or (last[0].word in ("sub", "slb") and kinds_of(last[:3]) in ("NN#", "NNs")):
        return False
    return last[-1].kind in ",#" or (kinds[0] in "sr*/)" and not _is_whole(last))


def _is_whole(statement: Tokens) -> bool:
    """Whether it needs no relation: `Bounds`, or a declaration such as `x free`."""
    if len(statement) == 1:
        return statement[0].word in ("bounds", "bound")
    ends = [statement[0], *statement[-5:]]
    is_of_names = set(kinds_of(ends)) <= set("N,E():")
    return is_of_names and any(token.word in DECLARATIONS for token in ends)


def _without_joiners(statement: Tokens) -> Tokens:
    """Drop an `and`, a comma or the like at either end."""
    if statement[0].kind == ",":
        statement = statement[1:]
    elif statement[0].word in _JOINERS and kinds_of(statement[1:2]) not in ("s", "r"):
        statement = statement[1 + (kinds_of(statement[1:2]) == ":") :]
    if statement and statement[-1].word == "and":
        statement = statement[:-1]
    return statement[:-1] if statement and statement[-1].kind == "," else statement
