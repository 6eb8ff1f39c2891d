"""Interpreting each statement of a hand-typed model as rows, variable bounds or declarations."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterator
from math import inf

from simplexd.formats.algebra.expressions import rows_in
from simplexd.formats.algebra.families import Families
from simplexd.formats.algebra.labels import Statement
from simplexd.formats.algebra.lists import declaration_in, is_nonnegativity, pieces_of
from simplexd.formats.algebra.signs import StatedBounds
from simplexd.formats.algebra.tokens import Doubts, Token, Tokens, as_written, kinds_of
from simplexd.formats.naming import loose_word_warning
from simplexd.formats.slips import names_used_at_most
from simplexd.formats.text.draft import Sides, bounds_from
from simplexd.formats.text.reading import line_error
from simplexd.model.errors import quote
from simplexd.model.problem import Problem

_SHORTEST_WORD = 3


class Interpreter:
    """Turns the statements of a hand-typed model into rows, variable bounds and declarations.

    Bounds and declarations are recorded in the `bounds` object that is passed to the constructor.
    The interpreter also remembers the lines that may need a warning later, such as those with a
    bound like `x >= -5` that allows negative values.
    """

    def __init__(self, bounds: StatedBounds, families: Families, doubts: Doubts) -> None:
        # The lines of each name that could be a remark rather than a variable. Such a name follows
        # a row's last relation, or starts the row and is followed by a dash.
        self.loose_words: defaultdict[str, list[int]] = defaultdict(list)
        # The lines of bounds like `x >= -5`, and of bounds like `x <= 0`. Both kinds were taken to
        # replace the default lower bound of zero.
        self.below_zero: list[int] = []
        self.at_most_zero: list[int] = []
        self._bounds = bounds
        self._families = families
        self._doubts = doubts

    def rows_of(
        self, statement: Statement, is_under_bounds: bool = False
    ) -> Iterator[tuple[dict[str, float], Sides, int]]:
        """Yield the coefficients, bounds and line number of each row that a statement gives.

        Variable bounds and declarations are recorded instead of being yielded. `is_under_bounds`
        says that the statement is in a Bounds section.
        """
        families, quantifier = self._families, statement.quantifier
        earlier: list[list[str]] = []  # the variables of each piece so far
        for piece, listed in pieces_of(statement.tokens, self._doubts):
            line = piece[0].line
            if declaration := declaration_in(piece):
                earlier.append(self._declare(*declaration, piece, quantifier, earlier))
                continue
            if listed:
                names, is_family = families.expanded(listed, piece, quantifier)
            else:
                piece, names = families.bound_by(piece, quantifier)
                is_family = bool(names)
            earlier.append(names)
            if is_family and is_nonnegativity(piece):
                self._bounds.not_negative |= dict.fromkeys(names, line)
                continue
            if quantifier and not is_family and not is_nonnegativity(piece):
                message = "is read only after a bound; write out each row"
                raise line_error(line, f"{quote(quantifier.text)} {message}")
            for terms, sides in rows_in(piece):
                earlier[-1] = names or list(terms)
                if names or self._is_bound(statement, piece, terms, sides, is_under_bounds):
                    own = [side.over(*terms.values()) for side in sides]
                    self._bounds.tighten(earlier[-1], own, line)
                    lower, upper = bounds_from(own, line)
                    if lower == -inf and upper <= 0:
                        self.at_most_zero.append(line)
                    elif -inf < lower < 0 and not is_under_bounds:
                        self.below_zero.append(line)
                else:
                    self._note_loose_words(piece)
                    yield terms, sides, line

    def question_loose_words(self, problem: Problem, declared: Container[str]) -> None:
        """Warn about names that were read as variables, but may really be units or remarks.

        A name gets a warning if it occurs only in places where a unit or a remark could stand, such
        as the end of a row. Names in `declared` are known to be variables, and get no warning.
        """
        counts = {
            word: len(lines) for word, lines in self.loose_words.items() if word not in declared
        }
        for word in names_used_at_most(problem, counts):
            for line in self.loose_words[word]:
                self._doubts.add(line, loose_word_warning(word, counts[word]))

    def _declare(
        self,
        kind: str,
        listed: Tokens,
        piece: Tokens,
        quantifier: Token | None,
        earlier: list[list[str]],
    ) -> list[str]:
        """Record a declaration such as `x, y free`, and return the variables that it applies to.

        `piece` holds the declaration's tokens, `kind` is its type, such as "free", and `listed`
        holds the variables that it names. `quantifier` is an ending such as `for all j`, if any.

        A declaration may name no variable, like the `integer` of `x >= 0, y >= 0, integer`. The
        variables are then taken from `earlier`, which lists those of each preceding part of the
        statement: here [["x"], ["y"]]. If `earlier` is empty, the declaration applies to all the
        model's variables.

        Raises if it is unclear which variables are meant.
        """
        families, line = self._families, piece[0].line
        is_about_all = any(each.word in ("all", "both", "variables") for each in piece)
        if any(token.word for token in listed):
            is_parted = "NN" not in kinds_of(listed)
            if not (is_parted or all(families.is_term(each.text) for each in listed if each.word)):
                message = "is no declaration; write one as `x, y free` or `x, y >= 0`"
                raise line_error(line, f"{quote(as_written(piece))} {message}")
            names = families.expanded(listed, piece, quantifier)[0]
        elif kind not in ("integer", "nonnegative", "continuous") and (
            len(earlier) > 1 or not (earlier or is_about_all)
        ):
            raise line_error(line, f"name the variables that are {kind}, as in `x, y {kind}`")
        elif not earlier or any(each.word == "all" for each in piece):
            names = families.everything(line)
        else:
            names = [name for each in earlier for name in each]
            if kind == "nonnegative":
                names = earlier[-1]
        self._bounds.declare(kind, names, line)
        return names

    def _is_bound(
        self,
        statement: Statement,
        piece: Tokens,
        terms: dict[str, float],
        sides: Sides,
        is_under_bounds: bool,
    ) -> bool:
        """Whether an inequality or equation is a bound on one variable, rather than a row.

        `piece` holds its tokens, and is a part of `statement`. `terms` holds its coefficients, and
        `sides` holds its right-hand sides, such as `<= 4`.

        Anything with a row's label, such as `c1: x >= 0`, is a row. In a Bounds section
        (`is_under_bounds`), anything else that has just one variable is a bound.

        Outside a Bounds section, a bound must have a coefficient of 1 and take one of three forms:

        - a sign condition, such as `x >= 0`;
        - an interval that has no name, such as `1 <= x <= 4`;
        - a negative limit, such as `x >= -5`, which makes sense only as a replacement for the
          default lower bound of zero.
        """
        if len(terms) != 1 or kinds_of(piece).count("N") != 1 or 0.0 in terms.values():
            return False
        lower, upper = bounds_from([side.over(*terms.values()) for side in sides], piece[0].line)
        if lower >= 0:
            self._bounds.above_zero_by_row.update(terms)
        if statement.names_a_row:
            return False
        is_sign = upper <= 0 or -inf < lower < 0 or (lower <= 0 and upper == inf)
        is_interval = len(sides) == 2 and statement.name is None
        is_plain = list(terms.values()) == [1.0] and lower != upper
        return is_under_bounds or (is_plain and (is_sign or is_interval))

    def _note_loose_words(self, piece: Tokens) -> None:
        kinds = kinds_of(piece)
        if "N" in kinds[: (last := kinds.rindex("r"))]:
            may_have_slacks = piece[last].text == "="
            for token in piece[last:]:
                if token.word and (_is_a_word(token.text) or not may_have_slacks):
                    self.loose_words[token.text].append(token.line)
        if piece[1].text == "-" and _is_a_word(piece[0].text):
            self.loose_words[piece[0].text].append(piece[0].line)


def loose_words_of_objective(terms: Tokens) -> Tokens:
    """Return the words in an objective that look like variables but may not be meant as such.

    A last word may be a unit, as in `3x + 20 dollars`. A first word followed by a dash may be a
    label, as in `profit - 3x + 2y`.
    """
    ends = [token for token in terms[-2:] if token.word][-1:]
    if kinds_of(terms[:2]) == "Ns" and terms[1].text == "-":
        ends.append(terms[0])
    return [token for token in ends if _is_a_word(token.text)]


def _is_a_word(name: str) -> bool:
    return name.isalpha() and len(name) >= _SHORTEST_WORD
