"""The tokens of a CPLEX LP file."""

from __future__ import annotations

import re

from simplexd.formats.text.buffer import TextBuffer
from simplexd.formats.text.reading import LineError, decimal_comma, line_error, unsupported
from simplexd.model.errors import quote
from simplexd.native.arithmetic import character_of

_COMMA_NUMBER = re.compile(rb"[\d.]*,[\d,.]*")
_NO_NAME = re.compile(
    rb"[-+]?((\d++\.?\d*+|\.\d+)(e[-+]?\d+)?|inf|infinity)?|[<>=]+|[][*]|\^.*|->|semi-continuous",
    re.IGNORECASE,
)
# Typeset signs and relations, which would otherwise pass for letters of a name.
_TYPESET = {
    "\u2212": "-",
    "\u2013": "-",
    "\u2264": "<=",
    "\u2265": ">=",
    "\u00d7": "*",
    "\u00b7": "*",
}


class Scanner:
    """Cuts the text of an LP file into tokens, one at a time.

    The token in hand is the bytes `start` to `end` of the buffer. Its `kind` is `name`, `label` (a
    name and its colon), `number`, `sign` (with the `number` 1 or -1), `*`, `<`, `>`, `=` or `end`.

    With `by_blanks` a name ends only at a blank. Otherwise `has_glued` is set once a word has been
    cut that could have been one name.
    """

    def __init__(self, text: bytes, by_blanks: bool) -> None:
        self.by_blanks = by_blanks
        self.has_glued = False
        if not (by_blanks or text.isascii()):
            for typeset, usual in _TYPESET.items():
                text = text.replace(typeset.encode(), usual.encode())
        self.buffer = TextBuffer(text)
        self.length = self.buffer.length
        self.place = 0
        self.start = 0
        self.line = 1
        self.starts_line = True
        self.kind = ""
        self.end = 0
        self.number = 0.0

    def text(self) -> str:
        return self.buffer.text(self.start, self.end)

    def fault(self, message: str) -> LineError:
        return line_error(self.line, message)

    def unexpected(self, wanted: str) -> LineError:
        """The error for finding the token in hand where `wanted` should be."""
        found = (
            "the end of the file"
            if self.kind == "end"
            else quote(self.buffer.text(self.start, self.place))
        )
        if self.kind != "end" and self.buffer.text(self.start, self.place)[:1] in ("#", "%", "/"):
            found += "; a comment starts with \\"
        return self.fault(f"expected {wanted}, not {found}")

    def rest_of_line(self) -> str:
        """The first few characters that follow the token on its line, without a comment."""
        ahead = self.buffer.encoded[self.place : self.place + 200]
        rest = ahead.decode(errors="ignore").partition("\n")[0]
        return rest.partition("\\")[0].strip()

    def advance(self) -> None:
        """Move to the next token."""
        is_first = self.place == 0
        self._skip_blanks()
        self.starts_line |= is_first
        self.start = self.place
        first = self._at(self.place)
        following = self._at(self.place + 1)
        if self.place >= self.length:
            self.kind = "end"
        elif (self.starts_line and self._takes_label()) or (self.by_blanks and self._takes_word()):
            return
        elif "0" <= first <= "9" or (first == "." and "0" <= following <= "9"):
            self._scan_number()
        elif first in "+-":
            if first == "-" and following == ">":
                raise unsupported("an indicator constraint", self.line)
            self.kind = "sign"
            self.number = 1.0 if first == "+" else -1.0
            self.place += 1
        elif first in "<>=":
            relation = following if first == "=" and following in "<>" else first
            self.kind = "<" if relation == "<" else ">" if relation == ">" else "="
            self.place += 2 if following == "=" or relation != first else 1
        elif first == "*":
            self.kind = "*"
            self.place += 1
        elif first in "[^":
            raise unsupported("a quadratic term", self.line)
        else:
            self._scan_name()

    def _at(self, place: int) -> str:
        return character_of(self.buffer.data[place])

    def _skip_blanks(self) -> None:
        """Skip blanks and comments, and note whether the next token starts a line."""
        self.starts_line = False
        while self.place < self.length:
            character = self._at(self.place)
            if character == "\\":
                self.place = min(self.buffer.encoded.find(b"\n", self.place), self.length)
                continue
            if character == "\n":
                self.line += self.place + 1 < self.length
                self.starts_line = True
            elif character > " ":
                return
            self.place += 1

    def _end_of_word(self, place: int) -> int:
        while self._at(place) > " " and self._at(place) not in "<>=:\\":
            place += 1
        return place

    def _takes_label(self) -> bool:
        """At the start of a line, whatever word has a colon after it is a label."""
        end = self._end_of_word(self.place)
        if end == self.place or self._at(end) != ":":
            return False
        self.place = self.end = end
        return self._finish_label()

    def _takes_word(self) -> bool:
        """Take all up to the next blank as a name, unless it is a number or an operator."""
        end = self.place
        while self._at(end) > " " and self._at(end) != "\\":
            end += 1
        if _NO_NAME.fullmatch(self.buffer.encoded, self.place, end) or self._at(end - 1) == ":":
            return False
        self.kind = "name"
        self.place = self.end = end
        return True

    def _skip_digits(self, place: int) -> int:
        while "0" <= self._at(place) <= "9":
            place += 1
        return place

    def _scan_number(self) -> None:
        end = self._skip_digits(self.place)
        if self._at(end) == ".":
            end = self._skip_digits(end + 1)
        if self._at(end) in "eE":
            digits = end + 2 if self._at(end + 1) in "+-" else end + 1
            if "0" <= self._at(digits) <= "9":
                end = self._skip_digits(digits)
        if self._at(end) == "," and (match := _COMMA_NUMBER.match(self.buffer.encoded, self.place)):
            raise decimal_comma(match[0].decode(), self.line)
        self.number = self.buffer.number(self.place, end, self.line)
        self.kind = "number"
        self.place = self.end = end
        self.has_glued |= self._at(end) > " " and self._at(end) not in "<>=:\\"
        self._finish_label()  # a row may be named by a number

    def _scan_name(self) -> None:
        end = self.place
        opened = 0
        while True:
            character = self._at(end)
            if character <= " " or character in "+-*^<>=:\\":
                break
            if character in "([":
                opened += 1
            elif character in ")]":
                opened -= 1
            end += 1
        self.kind = "name"
        self.place = self.end = end
        self.has_glued |= self._at(end) in "+-"
        if end > self.start and self._finish_label():
            return
        if opened != 0:
            raise self.fault(f"{quote(self.text())}: LP files have no brackets; multiply them out")
        if end == self.start or self._at(self.start) in ".,;/" or self._at(end - 1) in ",;":
            shown = quote(self.buffer.text(self.start, max(end, self.start + 1)))
            raise self.fault(f"{shown} is not a name; LP files have no separators or fractions")

    def _finish_label(self) -> bool:
        """If a colon follows the token, make the two a label."""
        colon = self.place
        while colon < self.length and self._at(colon) in " \t":
            colon += 1
        if self._at(colon) != ":":
            return False
        if self._at(colon + 1) == ":":
            raise unsupported("SOS sets", self.line)
        self.kind = "label"
        self.place = colon + 1
        return True
