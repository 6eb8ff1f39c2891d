"""The tokens of a hand-typed model, and a collector of warnings about ambiguous input."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Sequence
from typing import NamedTuple

from simplexd.formats.algebra.symbols import advice_on
from simplexd.formats.naming import at_lines
from simplexd.formats.text.reading import LineError, line_error
from simplexd.model.errors import quote

_MOST_DOUBTS = 20


class Token(NamedTuple):
    """A token of a hand-typed algebraic model, with its position in the text.

    `kind` is one character: N for a name, # a number, r a relation, s a sign, E an ellipsis, A an
    arrow, Q a quantifier such as `for all j`, and ? anything unknown. For a line end, and for each
    of `* / ( ) , : ;`, the kind is that character itself. A relation's `text` is `<`, `>` or `=`.
    `word` is a name in lower case, for comparing with keywords, and is empty for other kinds.
    """

    kind: str
    text: str
    word: str
    line: int
    column: int
    start: int
    end: int
    follows_blank: bool

    def as_mark(self, mark: str) -> Token:
        """Return a punctuation token, such as a comma, at the same position as this token."""
        return self._replace(kind=mark, text=mark, word="")

    def value(self) -> float:
        if unicodedata.category(self.text[-1]) == "No":
            return float(self.text[:-1] or 0) + unicodedata.numeric(self.text[-1])
        return float(self.text)

    def shown(self) -> str:
        return self.text + "=" * (self.kind == "r" and self.text != "=")

    def unexpected(self, wanted: str) -> LineError:
        return line_error(self.line, f"expected {wanted}, not {quote(self.shown())}")

    def refused(self) -> LineError:
        """Build the error that reports this token as an unsupported symbol or function."""
        return line_error(self.line, f"{quote(self.text)} is {advice_on(self.text)}")


Tokens = list[Token]


def kinds_of(tokens: Sequence[Token]) -> str:
    """Join the tokens' one-character kinds into a string, for matching with regular expressions."""
    return "".join([token.kind for token in tokens])


def names_of(tokens: Sequence[Token]) -> list[str]:
    return [token.text for token in tokens if token.word]


def as_written(tokens: Sequence[Token]) -> str:
    return "".join(" " * token.follows_blank + token.text for token in tokens).strip()


class Doubts:
    """Collects warnings about ambiguous input, each with the line numbers that it applies to."""

    def __init__(self) -> None:
        self._lines: dict[str, dict[int, None]] = {}

    def add(self, line: int, message: str) -> None:
        self._lines.setdefault(message, {})[line] = None

    def warnings(self, locate: Callable[[Sequence[int], str], str] = at_lines) -> list[str]:
        found = sorted(self._lines.items(), key=lambda doubt: min(doubt[1]))
        warnings = [locate(sorted(lines), message) for message, lines in found[:_MOST_DOUBTS]]
        if rest := [line for _, lines in found[_MOST_DOUBTS:] for line in lines]:
            warnings.append(locate(rest, "there are more doubts."))
        return warnings
