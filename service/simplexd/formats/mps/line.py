"""Splitting an MPS file into lines, and each line into fields, in free or fixed format."""

from __future__ import annotations

import cython

from simplexd.formats.text.buffer import TextBuffer
from simplexd.formats.text.names import NameTable
from simplexd.formats.text.reading import LineError, line_error
from simplexd.model.errors import quote
from simplexd.native.arithmetic import one_if
from simplexd.native.memory import Storage

MOST_FIELDS = 8  # more than any data line has, so that one with too many still shows it
# Where the six fields of fixed MPS start and end. From column 72 on, a line holds a serial number.
FIXED_FIELDS = ((1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61))
SERIAL_NUMBER = 72
DOLLAR = 36


class MpsLine(Storage):
    """A cursor that moves through an MPS file, and splits the current line into fields.

    The attribute `count` is the number of fields in the line. The attributes `start` and `end` are
    arrays that hold each field's byte offsets in the file's text.
    """

    @cython.annotation_typing(True)
    def __init__(self, buffer: TextBuffer) -> None:
        self.buffer = buffer
        self.number = 0
        self.first = 0
        self.last = self.text_end = -1
        self.count = 0
        self.first_field = 0  # of fixed format, counting from 1, that is not blank
        self.start = self.integers(MOST_FIELDS)
        self.end = self.integers(MOST_FIELDS)
        self.field_at = self.integers(SERIAL_NUMBER)  # by column; 0 between the fields
        for field, (begin, end) in enumerate(FIXED_FIELDS, 1):
            for column in range(begin, end):
                self.field_at[column] = field

    def advance(self) -> bool:
        """Move to the next line and split it at blanks. Return False at the end of the text."""
        data = self.buffer.data
        self.first = place = self.last + 1
        if place >= self.buffer.length:
            return False
        self.number += 1
        count = 0
        while data[place] != 10:
            if data[place] <= 32:
                place += 1
                continue
            start = place
            while data[place] > 32:
                place += 1
            if count < MOST_FIELDS:
                self.start[count] = start
                self.end[count] = place
                count += 1
        self.count = count
        self.last = self.text_end = place
        return True

    def drop_serial_number(self) -> None:
        """Drop the current line's last field if it starts at character position 73 or later.

        MPS was designed for punched cards, which used those positions for a serial number.
        """
        if self.count == 0 or self.last - self.first <= SERIAL_NUMBER:
            return
        start = self.start[self.count - 1]
        if len(self.buffer.text(self.first, start)) >= SERIAL_NUMBER:
            self.count -= 1
            self.text_end = start

    def cut_by_position(self) -> None:
        """Split the current line into fields at the character positions of fixed-format MPS.

        This replaces the earlier split at blanks. Empty fields are left out.
        """
        data = self.buffer.data
        column = -1
        field = self.count = 0
        self.first_field = 0
        for place in range(self.first, self.last):
            column += one_if(data[place] & 0xC0 != 0x80)  # not the rest of a character
            if data[place] == 32 or column >= SERIAL_NUMBER:
                continue
            if data[place] < 32 or self.field_at[column] == 0:
                if data[place] == DOLLAR or self._drops_overlong_comment():
                    return
                raise self.fault("the fields are not in the columns of fixed MPS")
            if self.field_at[column] != field:
                field = self.field_at[column]
                self.first_field = self.first_field or field
                self.start[self.count] = place
                self.count += 1
            self.end[self.count - 1] = place + 1

    def _drops_overlong_comment(self) -> bool:
        """Drop a trailing comment that starts with $, and return whether the line had one."""
        for field in range(self.count - 1, 1, -1):
            if self.initial(field) == DOLLAR:
                self.count = field
                return True
        return False

    def drop_comment(self, names: NameTable) -> None:
        """Drop a trailing comment, which starts with $, from the current line's fields.

        Row and column names may also start with $. So a field does not start a comment if it is one
        of the line's first two fields, or if it is among the declared `names`.
        """
        for field in range(2, self.count):
            if self.initial(field) == DOLLAR and self.find(field, names) < 0:
                self.count = field
                return

    def is_indented(self) -> bool:
        return self.start[0] > self.first

    def initial(self, field: int) -> int:
        """Return the first byte of the current line's field that has the index `field`."""
        return self.buffer.data[self.start[field]]

    def code(self, field: int) -> int:
        """Pack a field of one or two letters, such as a row or bound type, into an integer.

        Case is ignored. The result is 0 if the field is longer.
        """
        length = self.end[field] - self.start[field]
        if length == 1:
            return self.initial(field) | 32
        second = self.buffer.data[self.start[field] + 1]
        return (self.initial(field) | 32) << 8 | second | 32 if length == 2 else 0

    def text(self, field: int) -> str:
        return self.buffer.text(self.start[field], self.end[field])

    def text_from(self, field: int) -> str:
        """The rest of the line, from this field on."""
        return self.buffer.text(self.start[field], self.text_end).strip()

    def value(self, field: int) -> float:
        return self.buffer.number(self.start[field], self.end[field], self.number)

    def find(self, field: int, names: NameTable) -> int:
        return names.find(self.start[field], self.end[field])

    def declared(self, field: int, names: NameTable, kind: str) -> int:
        """Return the index in `names` of the row or column named in field number `field`.

        Raises if the name was not declared in the ROWS or COLUMNS section. `kind` is "row" or
        "column", for the error message.
        """
        number = self.find(field, names)
        if number < 0:
            raise self.fault(f"{kind} {quote(self.text(field))} is not declared in {kind.upper()}S")
        return number

    def fault(self, message: str) -> LineError:
        return line_error(self.number, message)


def code_of(letters: bytes) -> int:
    """Pack a one- or two-letter MPS code, such as `N` or `UP`, into an integer, ignoring case.

    The fields of a file's lines are packed in the same way, so codes can be compared as integers.
    """
    return int.from_bytes(letters.lower())
