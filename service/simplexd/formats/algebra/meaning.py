"""What a typed statement means: rows, bounds or declarations."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf

from simplexd.formats.algebra.expressions import rows_in
from simplexd.formats.algebra.families import Families
from simplexd.formats.algebra.labels import Statement
from simplexd.formats.algebra.lists import declaration_in, is_nonnegativity, pieces_of
from simplexd.formats.algebra.signs import StatedBounds, on_variable
from simplexd.formats.algebra.statements import Tokens
from simplexd.formats.algebra.tokens import kinds_of
from simplexd.formats.text.draft import Sides, bounds_from
from simplexd.formats.text.reading import line_error
from simplexd.model.errors import quote

_SHORTEST_WORD = 3


class Interpreter:
    """Yields a statement's rows, and enters the rest of it in `bounds`.

    `loose_words` collects the names that stand where a remark might: after a row's last relation,
    or before a dash at its start.
    """

    def __init__(self, bounds: StatedBounds, families: Families, warnings: list[str]) -> None:
        self.loose_words: dict[str, None] = {}
        self._bounds = bounds
        self._families = families
        self._warnings = warnings

    def rows_of(
        self, statement: Statement, is_under_bounds: bool = False
    ) -> Iterator[tuple[dict[str, float], Sides, int]]:
        """The terms, sides and line of each row."""
        families, quantifier = self._families, statement.quantifier
        names: list[str] = []  # of the last piece, which a bare `integer` is about
        for piece, listed in pieces_of(statement.tokens, self._warnings):
            line = piece[0].line
            if declaration := declaration_in(piece):
                kind, declared = declaration
                if not declared and (not names or any(each.word == "all" for each in piece)):
                    names = families.everything(line)
                names = families.expanded(declared or names, piece, quantifier)
                self._bounds.declare(kind, names, line)
                continue
            if listed:
                names = families.expanded(listed, piece, quantifier)
            else:
                piece, names = families.bound_by(piece, quantifier)
            if names != listed and is_nonnegativity(piece):
                self._bounds.note_not_negative(names)
            elif names == listed and quantifier and not is_nonnegativity(piece):
                shown = quote(quantifier.text.strip(", "))
                raise line_error(line, f"{shown} is read only after a bound; write out each row")
            else:
                is_shared = bool(names)
                for terms, sides in rows_in(piece):
                    names = names if is_shared else list(terms)
                    if is_shared or self._is_bound(statement, piece, terms, sides, is_under_bounds):
                        self._bounds.tighten(names, on_variable(terms, sides), line)
                    else:
                        self._note_loose_words(piece)
                        yield terms, sides, line

    def _is_bound(
        self,
        statement: Statement,
        piece: Tokens,
        terms: dict[str, float],
        sides: Sides,
        is_under_bounds: bool,
    ) -> bool:
        """Whether a relation on one variable is a bound, and not a row.

        A sign condition is, and so is whatever must lift the usual bound of zero to mean anything.
        """
        if len(terms) != 1 or kinds_of(piece).count("N") != 1 or 0.0 in terms.values():
            return False
        lower, upper = bounds_from(on_variable(terms, sides), piece[0].line)
        if lower >= 0:
            self._bounds.note_not_negative(list(terms))
        if statement.names_a_row:
            return False
        is_sign = upper <= 0 or -inf < lower < 0 or (lower <= 0 and upper == inf)
        is_interval = len(sides) == 2 and statement.name is None
        is_plain = list(terms.values()) == [1.0] and lower != upper
        return is_under_bounds or (is_plain and (is_sign or is_interval))

    def _note_loose_words(self, piece: Tokens) -> None:
        kinds = kinds_of(piece)
        if "N" in kinds[: (last := kinds.rindex("r"))]:
            words = [token.text for token in piece[last:] if token.word]
            may_have_slacks = piece[last].text == "="
            self.loose_words |= dict.fromkeys(
                filter(_is_a_word, words) if may_have_slacks else words
            )
        if piece[1].text == "-" and _is_a_word(piece[0].text):
            self.loose_words[piece[0].text] = None


def _is_a_word(name: str) -> bool:
    return name.isalpha() and len(name) >= _SHORTEST_WORD
