"""Recognising a hand-typed objective, in forms such as `max 3x`, `Zmax = 3x` or `3x -> max`."""

from __future__ import annotations

import re

from simplexd.formats.algebra.tokens import Token, Tokens, kinds_of, names_of
from simplexd.formats.naming import SENSES

_SENSE = r"(?P<sense>(?:min|max)(?:imi[sz]e|imum)?)"
# One word that holds the sense and the objective's name, or else the variables: Zmax, max_x.
_JOINED_SENSES = (
    re.compile(rf"{_SENSE}(?:_\w|\(?(?P<name>[a-z])\)?)", re.IGNORECASE),
    re.compile(rf"(?P<name>[a-z])_?\{{?{_SENSE}\}}?", re.IGNORECASE),
)
# The token kinds that may precede the sense: a bullet or a number, and `(P)` or `Objective:`.
# Here 1 is a number with a point after it.
_LEAD = re.compile(r"([s*]?(?:1|#\))?)(?:\([N#]\):?|N[N#1]*+:)?")


def from_its_sense(line: Tokens) -> Tokens | None:
    """If a line is an objective, return its tokens rearranged to start with the min or max.

    Returns None for any other line.
    """
    kinds, words = kinds_of(line), [token.word for token in line]
    if (arrow := re.search("AN,?$", kinds)) and words[arrow.start() + 1] in SENSES:
        return [line[arrow.start() + 1], *line[: arrow.start()]]
    lead = _LEAD.match(
        "".join("1" if each.text.endswith(".") and each.kind == "#" else each.kind for each in line)
    )
    assert lead is not None
    for start in sorted({0, lead.end(1), lead.end()}):
        rest, said = line[start:], words[start:] + [""] * 5
        if said[0] in SENSES:
            return _without_set_braces(rest)
        if said[:2] == ["find", "the"] and said[2] in SENSES and "of" in said[3:5]:
            return [rest[2], *rest[said.index("of") + 1 :]]
        if kinds.startswith("NNr", start) and said[1] in SENSES:  # Z max =
            return [rest[1], rest[0], *rest[2:]]
        if kinds.startswith("NrN", start) and said[2] in SENSES and rest[1].text == "=":
            return [rest[2], *rest[:2], *rest[3:]]
        if said[0] and (joined := _parted_sense(rest)):
            return joined
    return None


def _without_set_braces(line: Tokens) -> Tokens:
    """Rewrite set notation such as `max {3x : x <= 4}` as `max 3x s.t. x <= 4`."""
    if not (found := re.fullmatch(r"N\([^:r]+(:)[^:]*\),?", kinds_of(line))):
        return line
    colon = found.start(1)
    heading = line[colon]._replace(kind="N", text="s.t.", word="s.t")
    return [line[0], *line[2:colon], heading, *line[colon + 1 : found[0].rindex(")")]]


def _parted_sense(line: Tokens) -> Tokens | None:
    """Split the min or max out of a line's first word, such as `Zmax` or `max_x`.

    Returns the line's tokens with the min or max as a separate first token. Returns None if the
    line does not start with such a word.
    """

    def name(text: str) -> Token:
        return line[0]._replace(text=text, word=text.lower())

    for pattern in _JOINED_SENSES:
        found = pattern.fullmatch(line[0].text)
        if found and not found["name"]:
            return [name(found["sense"]), *line[1:]]
        if found and [token.text for token in line[1:2]] == ["="]:
            return [name(found["sense"]), name(found["name"]), *line[1:]]
    return None


def is_title(objective: Tokens) -> bool:
    """Whether a line that starts with min or max reads like a title rather than a formula.

    An example is `Maximize the profit`. The caller skips such a line as prose if a later line holds
    the real objective.
    """
    kinds = kinds_of(objective)
    has_sum = "r" in kinds or any(each.kind == "s" and each.follows_blank for each in objective)
    return len(kinds) > 1 and not has_sum and ("NNN" in kinds or "#" not in kinds)


def awaits_its_sum(objective: Tokens, line: Tokens) -> bool:
    """Whether the objective has no expression yet, so that the next `line` must continue it.

    This is true if `objective` is just `Maximize`, for example, or if it is `Maximize profit` and
    the next line is `Z = ...`.
    """
    if len(objective) == 1 or (line[0].text == "=" and set(kinds_of(objective[-9:])) == {"N"}):
        return True
    is_words = all(token.text.isalpha() and len(token.text) > 2 for token in objective[-9:])
    is_named = kinds_of(line).count("r") == 1 and [token.text for token in line[1:2]] == ["="]
    return is_words and is_named and not set(names_of(objective)) & set(names_of(line))
