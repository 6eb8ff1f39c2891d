"""Bounds on many variables at once: `all variables >= 0`, or `0 <= xj <= 1` beside x1 and x2."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Container

from simplexd.formats.algebra.lists import is_nonnegativity
from simplexd.formats.algebra.statements import Tokens
from simplexd.formats.algebra.tokens import Token, kinds_of
from simplexd.formats.text.reading import line_error

_BOUND = re.compile(r"(?:s?#(?:/#)?r)?(N{1,2})(?:rs?#(?:/#)?)?")
_OF_NAMES_ALONE = re.compile(r"(?:s?#(?:/#)?r)?[NE]+(?:rs?#(?:/#)?)?")
_MEMBER = re.compile(r"(.{0,40}?[^_0-9])_?([0-9]{1,9})")
_GENERIC = re.compile(r"(.{1,41}?)_?([ijk]{1,2})")
_RANGE = re.compile(r"([ijk]) ?= ?([0-9][0-9mn,. \u2026]*)")
_MOST_COUNTED = 1_000_000


class Families:
    """Finds the variables that a bound stands for. `columns` holds those read so far.

    `readings` has a member of each family that the text did not plainly call one.
    """

    def __init__(
        self, objective: Tokens, constraints: list[Tokens], columns: Collection[str]
    ) -> None:
        self.readings: dict[str, str] = {}
        self._counted = 0
        self._columns = columns
        # A name that is only ever bounded or declared may stand for others.
        self._terms = {token.text for token in objective if token.word}
        self._members: defaultdict[str, dict[str, str]] = defaultdict(dict)
        for tokens in (objective, *constraints):
            for piece in re.finditer("[^,]+", kinds_of(tokens)):
                names = [token.text for token in tokens[slice(*piece.span())] if token.word]
                if not _OF_NAMES_ALONE.fullmatch(piece[0]):
                    self._terms.update(names)
                for parts in filter(None, map(_MEMBER.fullmatch, names)):
                    self._members[parts[1]][parts[0]] = parts[2]

    def is_about_all(self, tokens: Tokens) -> bool:
        """Whether a first word `all` means every variable, and is not the name of one."""
        return tokens[0].word == "all" and tokens[0].text not in self._terms

    def everything(self, line: int) -> list[str]:
        self.count(len(self._columns), line)
        return list(self._columns)

    def count(self, names: int, line: int) -> None:
        """Count names that a short text stands for, which bounds the time that it can take."""
        self._counted += names
        if self._counted > _MOST_COUNTED:
            raise line_error(line, f"the lists stand for over {_MOST_COUNTED:,} names")

    def bound_by(self, piece: Tokens, quantifier: Token | None) -> tuple[Tokens, list[str]]:
        """The piece as a bound on one name, and the variables that it stands for; perhaps none."""
        bound = _BOUND.fullmatch(kinds_of(piece))
        if not bound or bound[0] == bound[1]:
            return piece, []
        start, end = bound.span(1)
        first, name = piece[start], piece[end - 1]
        is_all = self.is_about_all([first])
        if first is not name and not is_all:
            return piece, []
        if is_all and name.word in ("all", "variables"):
            family = self.everything(name.line)
        else:
            family = self._members_of(name.text, piece, quantifier)
        return (piece[:start] + piece[end - 1 :] if family else piece), family

    def expanded(self, names: list[str], piece: Tokens, quantifier: Token | None) -> list[str]:
        """The names of a list, with its members in place of each that stands for a family."""
        self.count(len(names), piece[0].line)
        return [
            each for name in names for each in self._members_of(name, piece, quantifier) or [name]
        ]

    def _members_of(self, name: str, piece: Tokens, quantifier: Token | None) -> list[str]:
        family = [] if name in self._terms else self._family_of(name, quantifier, piece[0].line)
        if family and not (quantifier or self.is_about_all(piece) or is_nonnegativity(piece)):
            self.readings.setdefault(name, family[0])
        return family

    def _family_of(self, name: str, quantifier: Token | None, line: int) -> list[str]:
        generic = _GENERIC.fullmatch(name)
        if not (generic and generic[1] in self._members):
            vector = self._members.get(name, {})
            self.count(len(vector), line)
            return list(vector) if len(vector) > 1 and not quantifier else []
        members, letters = self._members[generic[1]], generic[2]
        self.count(len(members), line)
        if not quantifier or not (ranges := dict(_RANGE.findall(quantifier.text))):
            return list(members)
        if ranges.keys() != set(letters) or (
            len(letters) > 1 and any(len(index) != 2 for index in members.values())
        ):
            return []
        allowed = [_indices(ranges[letter], quantifier) for letter in letters]
        return [
            member
            for member, index in members.items()
            if all(
                int(each) in among
                for each, among in zip(
                    index if len(letters) > 1 else [index], allowed, strict=False
                )
            )
        ]


class NoFamilies(Families):
    """For a statement that stands alone, and so cannot know the other variables."""

    def __init__(self) -> None:
        super().__init__([], [], ())

    def everything(self, line: int) -> list[str]:
        raise line_error(line, "name the variables that this is about")


def _indices(written: str, quantifier: Token) -> Container[int]:
    """The numbers of `1, 2, 4`, of `1, ..., 4` or of `1, 2, ..., n`."""
    listed, *rest = re.split(r"\.\.+|\u2026|(?=, ?[mn])", written, maxsplit=1)
    numbers = [int(each) for each in re.findall("[0-9]+", listed)]
    is_a_run = numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    ends = re.findall("[0-9]+|[mn]", "".join(rest))
    if not rest and (is_a_run or len(numbers) > 2):  # some mean all of 1 to 4 by `1, 4`
        return numbers
    if len(ends) != 1 or not is_a_run:
        raise line_error(quantifier.line, "write a range as 1, ..., 4, or name the variables")
    return range(numbers[0], int(ends[0]) + 1 if ends[0].isdigit() else 10**9)
