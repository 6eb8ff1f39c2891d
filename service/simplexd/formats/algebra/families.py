"""Expanding shorthand for several variables, such as `x1, ..., x5`, `all variables` or `xj`.

A family is the set of variables that such a shorthand stands for: `xj` stands for x1, x2 and so on.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Container, Iterable, Iterator

from simplexd.formats.algebra.lists import is_nonnegativity
from simplexd.formats.algebra.tokens import Doubts, Token, Tokens, kinds_of, names_of
from simplexd.formats.text.reading import line_error
from simplexd.model.errors import TooLargeError, quote
from simplexd.model.limits import Limits

_BOUND = re.compile(r"(?:s?#(?:/#)?r)?(N{1,2})(?:rs?#(?:/#)?)?")
_OF_NAMES_ALONE = re.compile(r"(?:s?#(?:/#)?r)?[NE]+(?:rs?#(?:/#)?)?")
_MEMBER = re.compile(r"(.{0,40}?[^_0-9])_?([0-9]{1,9})")
_GENERIC = re.compile(r"(.{1,41}?)_?([ijkt]{1,2})")
_NUMBERED = re.compile(r"(.*?)([0-9]{1,9})")
_LONGEST_RUN = 1000  # that an ellipsis may stand for

# To match a quantifier, these words are replaced by letters, and all other tokens by their kinds.
_LETTERS = {"=": "=", "\u2208": "=", "m": "n", "n": "n", "and": "a", **dict.fromkeys("ijkt", "i")}
_LETTERS |= dict.fromkeys(["for", "For", "all", "each", "every", "\u2200"], "f")
_INDICES = r"f*+i(?:,i)?=(?:\(#(?:,?E,?[#n]|,[#n])++\)|#(?:,?E,?[#n]|,[#n])++)"
_QUANTIFIED = rf"f++i(?:[,a]i)?|{_INDICES}(?:[;,]?a?{_INDICES})?"
_QUANTIFIER = re.compile(rf",?(?:\((?:{_QUANTIFIED})\)|{_QUANTIFIED})[,;]?$")
_LONGEST_QUANTIFIER = 200  # tokens
_RANGE = re.compile(r"([ijkt])(?:,([ijkt]))?[=\u2208]\(?([0-9][0-9mn,.]*)")


def with_quantifier(line: Tokens) -> Tokens:
    """Merge a quantifier that ends the line, such as `for all j`, into one token of kind Q.

    An index range such as `(i = 1, ..., 4)` is also a quantifier. A line with none is returned
    unchanged.
    """
    tail = line[-_LONGEST_QUANTIFIER:]
    letters = "".join([_LETTERS.get(token.text, token.kind) for token in tail])
    if "i" not in letters or not (found := _QUANTIFIER.search(letters)):
        return line
    ending = tail[found.start() :]
    text = "".join(token.text + " " * (_LETTERS.get(token.text) == "f") for token in ending)
    return [*line[: -len(ending)], ending[0]._replace(kind="Q", text=text.strip(",;."), word="")]


class Families:
    """Expands shorthand for several variables, such as `x1, ..., x5` or the `xj` of `xj >= 0`.

    Here `xj` stands for all of the model's variables x1, x2 and so on. To find them, the
    constructor takes `statements`, the tokens of the whole model, and `columns`, the names of the
    variables read so far.

    If the model is read one statement at a time, `statements` is empty. Then only lists with an
    ellipsis can be expanded.
    """

    def __init__(
        self, statements: list[Tokens], columns: Collection[str], limits: Limits, doubts: Doubts
    ) -> None:
        self._knows_all = bool(statements)
        self._columns = columns
        self._limits = limits
        self._doubts = doubts
        self._counted = 0
        self._runs: set[tuple[str, int, int]] = set()
        # A name that is only ever bounded or declared may stand for others.
        self._terms = set(names_of(statements[0])) if statements else set()
        self._members: defaultdict[str, dict[str, str]] = defaultdict(dict)
        for tokens in statements:
            for piece in re.finditer("[^,]+", kinds_of(tokens)):
                names = names_of(tokens[slice(*piece.span())])
                if not _OF_NAMES_ALONE.fullmatch(piece[0]):
                    self._terms.update(names)
                for parts in filter(None, map(_MEMBER.fullmatch, names)):
                    self._members[parts[1]][parts[0]] = parts[2]

    def admit(self, statements: Iterable[Tokens]) -> None:
        """Check that expanding ellipses such as `x1, ..., x5` would stay within the size limits.

        The names are only counted, not generated.
        """
        for tokens in statements:
            for place in (place for place, token in enumerate(tokens) if token.kind == "E"):
                if run := _run_at(tokens, place):
                    self._count(len(run[1]) + 2, tokens[place].line)
                    self._runs.add((run[0], run[1].start - 1, run[1].stop))
                    if self._counted > self._limits.max_columns:
                        where = f"line {tokens[place].line}"
                        self._limits.check_shape(where, columns=_distinct(self._runs))

    def is_about_all(self, tokens: Tokens) -> bool:
        """Whether the first token is the word `all`, and the model has no variable of that name."""
        return tokens[0].word == "all" and tokens[0].text not in self._terms

    def is_term(self, name: str) -> bool:
        return name in self._terms or not self._knows_all

    def everything(self, line: int) -> list[str]:
        if not self._knows_all:
            raise line_error(line, "name the variables that this is about")
        self._count(len(self._columns), line)
        return list(self._columns)

    def bound_by(self, piece: Tokens, quantifier: Token | None) -> tuple[Tokens, list[str]]:
        """Find the variables that a collective bound such as `all variables >= 0` applies to.

        `piece` holds the bound's tokens, and `quantifier` is an ending such as `for all j`, if any.
        Returns the bound rewritten with a single name, and the list of variables. For example,
        `all xj >= 0` may give the tokens of `xj >= 0` and the list x1, x2, x3.

        If `piece` is not a collective bound, it is returned unchanged with an empty list.
        """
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

    def expanded(
        self, listed: Tokens, piece: Tokens, quantifier: Token | None
    ) -> tuple[list[str], bool]:
        """Expand a list of variables such as `x1, ..., x5` or `xj, y` into individual names.

        Returns the names and a flag. The flag is true if the list had a name with a generic index,
        such as `xj` standing for x1, x2 and so on.

        `listed` holds the list's tokens, and `piece` holds the bound or declaration that contains
        the list. `quantifier` is an ending such as `for all j`, if there is one.
        """
        names = list(_names_in(listed))
        members = [
            each for name in names for each in self._members_of(name, piece, quantifier) or [name]
        ]
        return members, members != names

    def _count(self, names: int, line: int) -> None:
        """Add `names` to the running total of variable names produced by expanding shorthand.

        Raises TooLargeError if the total exceeds its limit. Without that limit, a short text full
        of shorthand such as `x1, ..., x999` could take very long to read.
        """
        self._counted += names
        if self._counted > (most := self._limits.most_listed_names):
            raise TooLargeError.at(f"line {line}", f"the lists stand for over {most:,} names")

    def _members_of(self, name: str, piece: Tokens, quantifier: Token | None) -> list[str]:
        family = [] if name in self._terms else self._family_of(name, quantifier, piece[0].line)
        if family and not (quantifier or self.is_about_all(piece) or is_nonnegativity(piece)):
            message = f"{quote(name)} was read as {quote(family[0])} and its like."
            self._doubts.add(piece[0].line, message)
        return family

    def _family_of(self, name: str, quantifier: Token | None, line: int) -> list[str]:
        generic = _GENERIC.fullmatch(name)
        if not (generic and generic[1] in self._members):
            vector = self._members.get(name, {})
            self._count(len(vector), line)
            return list(vector) if len(vector) > 1 and not quantifier else []
        members, letters = self._members[generic[1]], generic[2]
        self._count(len(members), line)
        found = _RANGE.findall(quantifier.text) if quantifier else []
        ranges = {letter: written for *both, written in found for letter in both if letter}
        if not (quantifier and ranges):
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


def _run_at(tokens: Tokens, place: int) -> tuple[str, range] | None:
    """Work out which variable names the ellipsis at `tokens[place]` stands for.

    Returns a format string for the names, and the range of the omitted numbers. For `x1, ..., x5`
    the result is ("x%01d", range(2, 5)), meaning x2, x3 and x4.

    Returns None if the names do not count upwards in steps of one, as in `x1, x3, ..., x9`. Also
    returns None if the numbers on the two sides of the ellipsis differ by more than the limit
    _LONGEST_RUN.
    """
    before = [each.text for each in tokens[max(place - 4, 0) : place] if each.kind != ","]
    after = [each.text for each in tokens[place + 1 : place + 3] if each.kind != ","]
    earlier, first, last = (
        _NUMBERED.fullmatch(text) for text in [*["", "", *before][-2:], [*after, ""][0]]
    )
    if not (first and last and first[1] == last[1]):
        return None
    has_other_step = earlier and earlier[1] == first[1] and int(earlier[2]) != int(first[2]) - 1
    if has_other_step or not 0 < int(last[2]) - int(first[2]) <= _LONGEST_RUN:
        return None
    return f"{first[1].replace('%', '%%')}%0{len(first[2])}d", range(
        int(first[2]) + 1, int(last[2])
    )


def _distinct(runs: set[tuple[str, int, int]]) -> int:
    """Count the distinct names in ranges such as x1 to x5, which may overlap.

    Each range is a format string, a first number and a last number. For example, ("x%01d", 1, 5)
    stands for x1 to x5.
    """
    count, reached = 0, defaultdict[str, int](int)
    for pattern, first, last in sorted(runs):
        count += max(last + 1 - max(first, reached[pattern]), 0)
        reached[pattern] = max(reached[pattern], last + 1)
    return count


def _names_in(listed: Tokens) -> Iterator[str]:
    """Yield the variable names in a list, expanding an ellipsis as in `x1, ..., x5`."""
    for place, token in enumerate(listed):
        if token.kind == "N":
            yield token.text
        elif token.kind == "E":
            if not (run := _run_at(listed, place)):
                raise line_error(token.line, "an ellipsis stands between names such as x1 and x5")
            yield from (run[0] % number for number in run[1])


def _indices(written: str, quantifier: Token) -> Container[int]:
    """Parse an index set such as `1, 2, 4`, `1, ..., 4` or `1, 2, ..., n` into its integers.

    A set that ends in a letter, such as n, is treated as having no upper limit. `quantifier` is the
    token for the whole phrase, such as `for j = 1, ..., 4`, and gives the line number for an error.
    """
    listed, *rest = re.split(r"\.\.+|(?=,[mn])", written, maxsplit=1)
    numbers = [int(each) for each in re.findall("[0-9]+", listed)]
    is_a_run = numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    ends = re.findall("[0-9]+|[mn]", "".join(rest))
    if not rest and (is_a_run or len(numbers) > 2):  # some mean all of 1 to 4 by `1, 4`
        return numbers
    if len(ends) != 1 or not is_a_run:
        raise line_error(quantifier.line, "write a range as 1, ..., 4, or name the variables")
    return range(numbers[0], int(ends[0]) + 1 if ends[0].isdigit() else 10**9)
